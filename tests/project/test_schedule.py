from support.schedule import SLOW_FILES


def test_every_slow_file_exists():
    assert [path for path in SLOW_FILES if not path.exists()] == []

"""Which test files are slow, and so start first and are left out by `scripts/test --quick`."""

from support import ROOT

# These start servers, browsers or other programs, render many documents, or go through a whole
# catalog. List a file that needs a browser or takes more than about ten seconds. The longest come
# first, so that no core is left with a long file at the end of a run.
SLOW_FILES = [
    ROOT / "tests" / name
    for name in (
        "project/test_bounds.py",
        "web/test_api.py",
        "project/test_tryton.py",
        "cli/test_interruptions_and_limits.py",
        "documents/test_datasheet.py",
        "project/test_docs.py",
        "web/test_page.py",
        "web/test_page_languages.py",
        "web/test_axis_tab.py",
        "configurator/test_choices.py",
        "documents/test_layout_by_language.py",
        "cad_files/test_step.py",
        "documents/test_languages.py",
        "cad_files/test_dxf.py",
        "translation/test_reworded_texts.py",
        "project/test_packaging.py",
        "project/test_light_install.py",
        "documents/test_life_sheet.py",
        "quote_files/test_quotation_files.py",
        "cutting/test_plans.py",
        "saw_sheets/test_saw_sheets.py",
        "web/test_cut.py",
        "project/test_libraries.py",
        "web/test_deployment.py",
        "web/test_list_tab.py",
        "web/test_generated_client.py",
        "project/test_recipes.py",
    )
]

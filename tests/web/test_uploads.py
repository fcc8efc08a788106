import gc
import pickle

from railcode import load_catalog
from railcode.catalog import Catalog
from railcode.web.uploads import UploadJob, pickle_catalog


def catalogs_in_memory_after_an_upload(code):
    job = UploadJob(code.encode(), "order.txt", pickle_catalog(load_catalog()), {})
    as_a_worker_gets_it = pickle.loads(pickle.dumps(job))
    assert as_a_worker_gets_it.build_results().summary.valid == 1
    gc.collect()
    return sum(type(each) is Catalog for each in gc.get_objects())


def test_a_worker_keeps_no_further_catalog_for_each_upload():
    first = catalogs_in_memory_after_an_upload("SBG25FL-K1")
    assert catalogs_in_memory_after_an_upload("SBI20SL-K2") == first

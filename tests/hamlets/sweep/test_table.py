import pytest
from hypothesis import given
from hypothesis import strategies as st

from hamlets import InputError
from hamlets.sweep.case import PLAN, Case
from hamlets.sweep.table import FORMAT_2, Table, case_columns, case_key, typed

TEXT = st.text("ab1 ,;|\t\n\"'()[]{}#%=+-/é", min_size=1, max_size=12)


def row_of(name="g", network="lab", **figures):
    return case_columns(Case(name, 2, "auto", "auto", "fast", 0, PLAN, network=network, capacity=(2, 3))) | figures


@given(texts=st.lists(st.tuples(TEXT, TEXT, TEXT, TEXT), min_size=1, max_size=3))
def test_a_row_is_found_again_whatever_text_it_holds(tmp_path, texts):
    path = tmp_path / "sweep.csv"
    path.unlink(missing_ok=True)
    rows = [row_of(name, network, warnings=warned, error=error) for name, network, warned, error in texts]
    table = Table(path, FORMAT_2, retried=())
    for row in rows:
        table.append(row)
    assert list(map(case_key, Table(path, FORMAT_2, retried=()).earlier_rows)) == list(map(case_key, rows))


def test_a_spreadsheets_figures_are_read_and_a_doubtful_one_is_refused():
    row = typed(row_of(bell_pairs="12.0", fidelity="0,5", verified="TRUE", rounds=""))
    assert (row["bell_pairs"], row["fidelity"], row["verified"], row["rounds"]) == (12, 0.5, True, None)
    with pytest.raises(InputError, match="'1,000' in the column bell_pairs"):
        typed(row_of(bell_pairs="1,000"))

from analysis.output.text import Grid, Group


def test_a_wide_table_is_cut_between_its_pairs_and_loses_no_cell():
    heads = ["floor", "bay", *(Group(f"check {n}", ("value", "use")) for n in range(5))]
    first, last = Grid("Checks", heads, [[1, 2, *range(10, 20)]], "A note.").in_parts(8)
    assert [first.rows, last.rows] == [[[1, 2, *range(10, 16)]], [[1, 2, *range(16, 20)]]]
    assert [group.title for group in last.groups] == ["", "check 3", "check 4"]
    assert (last.title, first.note, last.note) == ("Checks, continued", "", "A note.")

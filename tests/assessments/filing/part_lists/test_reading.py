import pytest

from assessments.documents.part_lists.reading import Part, read_part_table
from odhweb.reading.tables.mapping import Choices
from tests.assessments.filing.part_lists.lists import VALVE, VALVE_LIST, csv_of


def parts(*rows, headings, **options):
    table = read_part_table(csv_of(*rows, headings=headings), **options)
    assert table.problems == []
    return table.parts


def test_the_workbook_of_a_p_and_id_program_is_read_whole():
    table = read_part_table(VALVE_LIST.read_bytes())
    assert (len(table.parts), table.problems) == (240, [])
    relief = table.parts[4]
    assert relief == Part(
        6, "PSV15", "Relief", "DN50", "B", "He", "0.031 bara", "2 K", "Header", "Tunnel 15 m"
    )


def test_other_headings_are_read_and_the_operating_pressure_comes_before_the_design_pressure():
    headings = (
        "Design pressure [barg];Valve No.;Valve type;DN;Medium;Circuit;Op. pressure [barg];Temp. (°C);Qty"
    )
    (part,) = parts("25;V-1;Globe;50;LN2;Supply;2,5;-196;3", headings=headings)
    assert part == Part(2, "V-1", "Globe", "DN50", "Supply", "LN2", "2.5 barg", "-196 °C", count=3)


@pytest.mark.parametrize(
    ("heading", "cell", "size"),
    [
        ("Size", '"1/2"""', "NPS 1/2"),
        ("Size (in)", "2", "NPS 2"),
        ("NPS", "1.5", "NPS 1.5"),
        ("Size (DN)", "25", "DN25"),
        ("Size (mm)", "50", "DN50"),
        ("Size (mm)", "12", "12 mm"),
        ("Size", '"2"" sch 10"', '2" sch 10'),
    ],
)
def test_a_size_in_a_list_is_nominal(heading, cell, size):
    assert parts(f"V1,Manual,{cell}", headings=f"Tag,Type,{heading}")[0].size == size


def test_a_column_that_is_not_understood_can_be_named():
    choices = Choices({0: "tag", 2: "pressure"}, {2: "psig"})
    (part,) = parts("V1,Manual,35", headings="Marke,Type,Druck", choices=choices)
    assert (part.tag, part.pressure) == ("V1", "35 psig")


def test_a_title_is_no_part_but_a_tag_alone_is():
    table = read_part_table(csv_of("Cryomodule 1", VALVE, "HV 2"))
    assert [part.tag for part in table.parts] == ["HV1", "HV 2"]
    assert table.notes == ["Left out as a title or a remark: row 2."]


@pytest.mark.parametrize(
    ("data", "said"),
    [
        (csv_of(VALVE, VALVE), "line 3: “HV1” is in row 2 too"),
        (csv_of(VALVE, VALVE.removeprefix("HV1")), "line 3: This part has no tag"),
        (csv_of("V1,Manual,3", headings="Tag,Type,Pressure"), "“Pressure”: Its numbers have no unit"),
        (csv_of("V1,Manual,0", headings="Tag,Type,Qty"), "line 2: “0” is not a count"),
        (csv_of("V1,DN10", headings="Tag,Size"), "No column was found for “Type”"),
        (csv_of(), "no parts"),
    ],
)
def test_a_fault_is_named_with_its_place(data, said):
    (problem,) = read_part_table(data).problems
    assert said in str(problem)

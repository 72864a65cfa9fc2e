from dataclasses import dataclass

import pytest

from analysis.output.records import converted
from analysis.quantities import Distance, Moment
from analysis.results.envelope import Range
from analysis.units import SI


def test_a_field_gets_the_unit_of_its_type_whatever_its_name():
    @dataclass
    class Found:
        deflection: Moment | None
        moment: Range[Distance]
        span: int

    expected = {"deflection": 3.0, "moment": {"min": 1.0, "max": 2.0}, "span": 4}
    assert converted(Found(3e6, Range(1000, 2000), 4), SI) == expected


def test_a_number_without_a_unit_is_an_error():
    @dataclass
    class Found:
        moment: float | None

    with pytest.raises(TypeError, match="states its unit"):
        converted(Found(3e6), SI)

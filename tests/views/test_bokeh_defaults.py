"""Caching Bokeh's defaults must change no value."""

import pytest
from bokeh.core.has_props import HasProps
from bokeh.core.property.descriptors import PropertyDescriptor
from bokeh.models import Line, Plot

import sample_instances
import sls
import views
from views.shell.bokeh_defaults import cache_constant_defaults


@pytest.fixture(autouse=True)
def restore_bokeh(monkeypatch):
    monkeypatch.setattr(PropertyDescriptor, "_get_default", PropertyDescriptor._get_default)
    monkeypatch.setattr(HasProps, "themed_values", HasProps.themed_values)


def test_every_model_of_a_figure_has_the_same_values():
    run = sls.Run(sample_instances.load("queens"), "weight")
    run.advance(20)
    models = list(views.figure("karnaugh", run, 9).references())

    def values():
        return [repr(model.properties_with_values(include_undefined=True)) for model in models]

    plain = values()
    cache_constant_defaults()
    assert values() == plain and values() == plain  # the second time, from the cache


def test_lists_and_models_are_not_shared_and_a_theme_still_wins():
    cache_constant_defaults()
    one, other = Plot(), Plot()
    one.tags.append("mine")
    assert other.tags == [] and one.x_range is not other.x_range
    themed, plain = Line(), Line()
    assert plain.line_cap == "butt"
    themed.apply_theme({"line_cap": "round"})
    assert (themed.line_cap, plain.line_cap) == ("round", "butt")
    themed.unapply_theme()
    assert themed.line_cap == "butt"

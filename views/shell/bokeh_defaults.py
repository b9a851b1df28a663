"""Reading the defaults of Bokeh's models quickly. It changes no value, only what one costs."""

from typing import Any

from bokeh.core.has_props import HasProps
from bokeh.core.property.descriptors import PropertyDescriptor


def cache_constant_defaults() -> None:
    """Workaround (Bokeh 3.9): it validates a default anew each time that it is read.

    It reads all of a model's defaults to send it, and that was a quarter of what a visit costs.
    """
    compute, cache = PropertyDescriptor._get_default, dict[tuple[type, str], Any]()

    def get_default(descriptor: PropertyDescriptor, model: Any) -> Any:
        if model.themed_values():
            return compute(descriptor, model)
        if (key := (model.__class__, descriptor.name)) in cache:
            return cache[key]
        value = compute(descriptor, model)
        if descriptor.name not in model._unstable_default_values:  # else it is the model's own
            cache[key] = value
        return value

    PropertyDescriptor._get_default = get_default
    # Its own raises and catches an error for every model that has no theme.
    HasProps.themed_values = lambda model: model.__dict__.get("__themed_values__")

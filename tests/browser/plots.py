"""What the plots in a visitor's browser hold, and where they draw it."""

import re

VIEW = "[...Bokeh.index.all_views()].find((view) => view.el === element)"


class Plot:
    """The plot on show whose text alternative has these words."""

    def __init__(self, visitor, words, index=0):
        self.page, self.until = visitor.page, visitor.until
        self.element = visitor.page.get_by_role("img", name=re.compile(words)).nth(index)

    def ask(self, expression):
        """JavaScript about `plot`, and its `view`."""
        return self.element.evaluate(
            f"(element) => {{ const view = {VIEW}, plot = view.model; return {expression} }}"
        )

    def column(self, renderer, name):
        source = f"plot.renderers.find((drawn) => drawn.name === '{renderer}').data_source"
        return self.ask(f"Array.from({source}.data['{name}'])")

    @property
    def steps(self):
        return self.ask("[plot.x_range.start, plot.x_range.end]")

    def point_at(self, x, y):
        box = self.element.bounding_box()
        left, top = self.ask(f"[view.frame.x_scale.compute({x}), view.frame.y_scale.compute({y})]")
        self.page.mouse.move(box["x"] + left, box["y"] + top)

    def click(self, x, y):
        self.point_at(x, y)
        self.page.mouse.down()
        self.page.mouse.up()

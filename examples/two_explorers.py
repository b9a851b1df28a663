"""WEIGHT and ANC from the same assignment, on one slider. Start it with `panel serve`."""

import panel as pn

import sample_instances
import sls
import views

pn.extension()

formula = sample_instances.load("one-solution-100")
weight = sls.Run(formula, "weight", seed=3)
anc = sls.Run(formula, "anc", seed=3, start=weight.assignment)
for run in (weight, anc):
    run.advance(10_000)

slider = pn.widgets.IntSlider(label="Step", end=max(weight.steps, anc.steps), value=100, width=600)
explorers = [views.Explorer(run, step=slider.value, height=640) for run in (weight, anc)]
for explorer in explorers:
    slider.link(explorer, value="step")

pn.Column("# WEIGHT and ANC", slider, *explorers, sizing_mode="stretch_width").servable()

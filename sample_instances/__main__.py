"""Write every sample's file from its recipe."""

from sample_instances import SAMPLES
from sls.formats import dimacs
from sls.generators import generate

for sample in SAMPLES.values():
    formula = generate(sample.family, sample.seed, **sample.parameters)
    sample.path.write_text(dimacs.write(formula), encoding="utf-8", newline="\n")
    print(f"{sample.path.name}: {formula.variables} variables, {formula.clause_count:,} clauses")

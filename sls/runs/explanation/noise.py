"""Facts about the noise of adaptive Novelty+."""

from sls.engine.tape import Op
from sls.model.wording import number, numbers_apart
from sls.runs.explanation.flips import FlipFacts, required
from sls.runs.noise import noise_at


class NoiseFacts(FlipFacts):
    def noise(self) -> str:
        return number(required(noise_at(self.step.trace, self.step.number)))

    def adaptation(self) -> str:
        if not self.step.of(Op.NOISE):
            return ""
        trace, step = self.step.trace, self.step.number
        new = required(noise_at(trace, step))
        old = 0.0 if step == self.step.leg.first_step else required(noise_at(trace, step - 1))
        was, becomes = numbers_apart(old, new)
        if new > old:
            return f" It has not improved for a while, so the noise rises from {was} to {becomes}."
        return (
            " Fewer clauses are false than when the noise was last adapted, so it falls from "
            f"{was} to {becomes}."
        )

"""The five papers, by the names that `flipscope reproduce` takes."""

from sls.experiments.papers import cha_iwama, chen, kilani, rostoker_dabrowski, selman_kautz

PAPERS = {
    module.PAPER.key: module.PAPER
    for module in (selman_kautz, cha_iwama, kilani, chen, rostoker_dabrowski)
}

"""Writes the expected values of the tests: python3 scipy_cases.py > scipy_cases.json"""

import json

import numpy as np
import scipy
from scipy import stats

rng = np.random.default_rng(1)


def draw(size, spread, shift=0):
    """Whole numbers that tie often if spread is small. A spread of 0 means no ties."""
    if spread == 0:
        return (rng.choice(5000, size, replace=False) + shift).tolist()
    return (rng.integers(0, spread, size) + shift).tolist()


def mann_whitney(a, b, method):
    test = stats.mannwhitneyu(a, b, method="asymptotic" if method == "permutation" else method)
    p = test.pvalue
    if method == "permutation":
        ranks = stats.rankdata(a + b)
        if len(a) == 1:  # permutation_test wants two values in each sample
            p = min(1, 2 * min(np.mean(ranks <= ranks[0]), np.mean(ranks >= ranks[0])))
        else:
            p = stats.permutation_test((ranks[: len(a)], ranks[len(a) :]), lambda x, y, axis: x.sum(axis),
                                       vectorized=True, n_resamples=np.inf).pvalue
    return dict(a=a, b=b, statistic=test.statistic, p=p, exact=method != "asymptotic")


def wilcoxon(d, method):
    kept = np.array([x for x in d if x != 0])
    signed = np.sign(kept) * stats.rankdata(abs(kept))
    if method == "permutation":
        p = stats.permutation_test((signed,), lambda x, axis: x.sum(axis), permutation_type="samples",
                                   vectorized=True, n_resamples=np.inf).pvalue
    else:
        p = stats.wilcoxon(d, correction=True, method=method).pvalue
    return dict(a=d, statistic=signed[signed > 0].sum(), p=p, exact=method != "approx")


def friedman(blocks, exact):
    ranks = stats.rankdata(blocks, axis=1)
    test = stats.friedmanchisquare(*np.transpose(blocks))
    p = test.pvalue
    if exact:
        p = stats.permutation_test(tuple(ranks.T), lambda *xs, axis: sum(x.sum(axis) ** 2 for x in xs),
                                   permutation_type="samples", alternative="greater",
                                   vectorized=True, n_resamples=np.inf).pvalue
    return dict(blocks=blocks, ranks=ranks.mean(axis=0).tolist(), statistic=test.statistic, p=p, exact=exact)


def distinct(size):
    return ((rng.permutation(size) + 1) * rng.choice([-1, 1, 1], size)).tolist()


cases = dict(
    mann_whitney=[mann_whitney([1], [2], "exact"), mann_whitney([1, 2, 3], [4, 5, 6], "exact"),
                  mann_whitney([5], [5, 6, 6, 7], "permutation"), mann_whitney([5] * 4, [6] * 4, "permutation")]
    + [mann_whitney(draw(m, 0), draw(n, 0, 1000.5), "exact") for m, n in [(2, 9), (5, 5), (20, 20), (30, 30), (40, 7)]]
    + [mann_whitney(draw(m, s), draw(n, s, 1), "permutation")
       for m, n, s in [(2, 2, 2), (3, 7, 3), (7, 3, 3), (5, 5, 4), (8, 8, 3), (9, 6, 10), (4, 14, 2)]]
    + [mann_whitney(draw(m, s), draw(n, s, 1), "asymptotic") for m, n, s in [(31, 30, 4), (50, 40, 30), (60, 60, 2)]],
    wilcoxon=[wilcoxon([1, 2, 3, 4, 5], "exact")]
    + [wilcoxon(distinct(n), "exact") for n in [2, 6, 12, 25]]
    + [wilcoxon(draw(n, s, -2), "permutation") for n, s in [(5, 6), (8, 7), (12, 8), (16, 5), (15, 3)]]
    + [wilcoxon(draw(n, s, -5), "approx") for n, s in [(130, 12), (150, 14)]],
    friedman=[friedman([[1, 2, 3]] * 3, True)]
    + [friedman([(np.array(draw(k, s)) + np.arange(k)).tolist() for _ in range(n)], exact)
       for n, k, s, exact in [(2, 3, 3, True), (4, 3, 4, True), (6, 3, 5, True), (3, 4, 4, True), (2, 5, 6, True),
                              (31, 3, 12, False), (11, 4, 6, False), (6, 5, 9, False), (5, 12, 20, False)]],
)
print('{"source": "Computed with SciPy %s by scipy_cases.py"' % scipy.__version__, end="")
for name, listed in cases.items():
    print(',\n"%s": [\n%s\n]' % (name, ",\n".join(json.dumps(case, separators=",:") for case in listed)), end="")
print("}")

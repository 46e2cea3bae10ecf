import numpy as np

from figures import Student, expect

from .significance import paired_t_test


def check(student: Student) -> str:
    paired_t = student.function("paired_t")
    for ranks in [([2, 3, 4, 2], [1, 1, 1, 3]), ([1, 2, 1, 3, 1], [2, 4, 3, 4, 2]), ([4, 1, 3], [3, 2, 1])]:
        first, second = np.array(ranks)
        test = paired_t_test(first - second)
        t, n = test.t or 0, test.pairs
        apart = np.sqrt((first.var(ddof=1) + second.var(ddof=1)) / n)
        mistakes = {
            "NumPy's std divides by n. For a sample it must divide by n - 1: pass ddof=1.": t * np.sqrt(n / (n - 1)),
            "That is the unpaired test. Subtract first, and take the spread of the differences.": test.mean / apart,
            "The mean of n values is steadier than one value: divide the spread by √n.": test.mean / test.spread,
            "That is the mean difference. Now divide it by s / √n.": test.mean,
            "The sign is the wrong way round: take first - second.": -t,
        }
        expect(f"paired_t({ranks[0]}, {ranks[1]})", paired_t(first, second), t, mistakes=mistakes)
    return "That is the paired t statistic. Compare it with scipy.stats.ttest_rel, which also gives p."

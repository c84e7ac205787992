package dev.conclave.core.election;

import dev.conclave.core.argument.Range;

/**
 * The number of phases, m, that Algorithm 1 needs for n callers.
 *
 * <p>The paper gives m = √(2n) + o(√n) and leaves the second term open. It cannot be dropped: ⌈√(2n)⌉ phases elect two
 * leaders at n = 4. This class solves inequalities (3) and (4) of Lemma 3 in integers instead.
 */
final class PhaseCount {
    private PhaseCount() {}

    static int safeFor(int n) {
        Range.check("n", n, TestAndSet.MAX_CALLERS);
        // Claim (a): after kappa phases at most kappa callers are left. Claim (b): n phases suffice for n callers.
        int kappa = 1;
        while (canOutlast(kappa + 1, n)) {
            kappa++;
        }
        return kappa >= n ? n : Math.min(n, kappa + safeFor(kappa));
    }

    /** Whether n callers can satisfy both inequalities over this many phases. */
    private static boolean canOutlast(int phases, int n) {
        // Inequality (3) gives a budget of n final writes. The v-th survivor of a phase costs v - 1 of them.
        int survivors = phases - 1;
        int budget = n;
        for (int v = 2; v < phases; v++) {
            int afforded = Math.min(phases - v, budget / (v - 1));
            survivors += afforded;
            budget -= afforded * (v - 1);
        }
        return phases * (phases - 1) / 2 - survivors <= n;
    }
}

package dev.conclave.benchmarks.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.text.DecimalFormat;
import java.text.DecimalFormatSymbols;
import java.util.List;
import java.util.Locale;

/** Prints measurements to three significant digits. NaN stands for what was not measured. */
public final class Figures {
    static final String ABSENT = "–";

    private static final List<String> TIME_UNITS = List.of("ns", "µs", "ms", "s");

    private Figures() {}

    public static String number(double value) {
        return Double.isFinite(value)
                ? new DecimalFormat("#,##0.#####", DecimalFormatSymbols.getInstance(Locale.ROOT)).format(rounded(value))
                : ABSENT;
    }

    public static String ratio(double value) {
        return Double.isFinite(value) ? number(value) + "×" : ABSENT;
    }

    public static String percent(double fraction) {
        return Double.isFinite(fraction) ? number(100 * fraction) + "%" : ABSENT;
    }

    public static String time(double nanos) {
        if (!Double.isFinite(nanos)) {
            return ABSENT;
        }
        double value = rounded(nanos).doubleValue();
        int unit = 0;
        while (value >= 1000 && unit < TIME_UNITS.size() - 1) {
            value /= 1000;
            unit++;
        }
        return number(value) + " " + TIME_UNITS.get(unit);
    }

    public static String bytes(double count) {
        return count >= 1 << 20 ? number(count / (1 << 20)) + " MiB" : number(count) + " B";
    }

    private static BigDecimal rounded(double value) {
        return BigDecimal.valueOf(value).round(new MathContext(3));
    }
}

package dev.conclave.benchmarks.report;

import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.DoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A line plot against the number of processes, as an SVG of a few kilobytes that is the same on every machine. */
public final class Plot {
    /** The vertical scale. The horizontal one is always logarithmic. */
    public enum Scale {
        LINEAR,
        LOGARITHMIC,
        PERCENT
    }

    private record Line(Series series, String color, boolean measured) {}

    /** Okabe and Ito's colors, which the color-blind can tell apart. */
    private static final List<String> COLORS =
            List.of("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9");

    private static final int LEFT = 90;
    private static final int RIGHT = 530;
    private static final int TOP = 45;
    private static final int BOTTOM = 305;
    private static final int LEGEND = RIGHT + 20;

    private final String title;
    private final String quantity;
    private final Scale scale;
    private final List<Line> lines = new ArrayList<>();
    private int colorsUsed;

    public Plot(String title, String quantity, Scale scale) {
        this.title = title;
        this.quantity = quantity;
        this.scale = scale;
    }

    String title() {
        return title;
    }

    /** Adds a solid line with a dot for each measurement. */
    public Plot measured(Series series) {
        lines.add(new Line(series, COLORS.get(colorsUsed++ % COLORS.size()), true));
        return this;
    }

    /** Adds a dashed line in the color of the measurement that it bounds, which is the last one added. */
    public Plot bound(Series series) {
        lines.add(new Line(series, COLORS.get((colorsUsed - 1) % COLORS.size()), false));
        return this;
    }

    /** Adds a dashed grey line that belongs to no one measurement. */
    public Plot reference(Series series) {
        lines.add(new Line(series, "#555", false));
        return this;
    }

    String svg() {
        NavigableSet<Integer> sizes = lines.stream()
                .flatMap(line -> line.series().points().keySet().stream())
                .collect(Collectors.toCollection(TreeSet::new));
        double[] ticks = ticks();
        Axis x = new Axis(sizes.first(), sizes.last(), LEFT, RIGHT, true);
        Axis y = new Axis(ticks[0], ticks[ticks.length - 1], BOTTOM, TOP, scale == Scale.LOGARITHMIC);
        DoubleFunction<String> tickLabel = scale == Scale.PERCENT ? Figures::percent : Plot::shortNumber;

        Svg svg = new Svg(860, 355, title);
        for (double tick : ticks) {
            svg.gridLine(LEFT, y.place(tick), RIGHT, y.place(tick));
            svg.text(LEFT - 8, y.place(tick) + 4, "end", tickLabel.apply(tick));
        }
        for (int n : sizes) {
            svg.gridLine(x.place(n), TOP, x.place(n), BOTTOM);
            svg.text(x.place(n), BOTTOM + 18, "middle", String.format(Locale.ROOT, "%d", n));
        }
        svg.text((LEFT + RIGHT) / 2.0, BOTTOM + 38, "middle", "processes, n");
        svg.uprightText(16, (TOP + BOTTOM) / 2.0, quantity);
        double legendY = TOP + 6;
        for (Line line : lines) {
            List<Svg.Point> points = line.series().points().entrySet().stream()
                    .map(point -> new Svg.Point(x.place(point.getKey()), y.place(point.getValue())))
                    .toList();
            List<Svg.Point> sample = List.of(new Svg.Point(LEGEND, legendY), new Svg.Point(LEGEND + 24, legendY));
            svg.polyline(points, line.color(), line.measured());
            svg.polyline(sample, line.color(), line.measured());
            svg.text(LEGEND + 34, legendY + 4, "start", line.series().name());
            legendY += 22;
        }
        return svg.finish();
    }

    /** Seven digits would run into the axis's title. */
    private static String shortNumber(double tick) {
        return tick < 1e6 ? Figures.number(tick) : Figures.number(tick / 1e6) + " M";
    }

    /** Round values, from one below all points to one above them. */
    private double[] ticks() {
        DoubleSummaryStatistics range = lines.stream()
                .flatMap(line -> line.series().points().values().stream())
                .collect(Collectors.summarizingDouble(Double::doubleValue));
        if (scale == Scale.LOGARITHMIC) {
            int lowest = (int) Math.floor(Math.log10(Math.max(1, range.getMin())));
            int highest = Math.max(lowest + 1, (int) Math.ceil(Math.log10(range.getMax())));
            return IntStream.rangeClosed(lowest, highest)
                    .mapToDouble(exponent -> Math.pow(10, exponent))
                    .toArray();
        }
        double top = scale == Scale.PERCENT ? 1 : range.getMax();
        double magnitude = Math.pow(10, Math.floor(Math.log10(top)) - 1);
        double step = DoubleStream.of(2, 5, 10, 20)
                .map(factor -> factor * magnitude)
                .filter(candidate -> top / candidate <= 6)
                .findFirst()
                .orElseThrow();
        return IntStream.rangeClosed(0, (int) Math.ceil(top / step))
                .mapToDouble(i -> i * step)
                .toArray();
    }

    /** Maps the values from {@code low} to {@code high} onto the pixels from {@code start} to {@code end}. */
    private record Axis(double low, double high, int start, int end, boolean logarithmic) {
        double place(double value) {
            double span = warp(high) - warp(low);
            double fraction = span == 0 ? 0.5 : (warp(Math.max(low, value)) - warp(low)) / span;
            return start + fraction * (end - start);
        }

        private double warp(double value) {
            return logarithmic ? StrictMath.log(value) : value;
        }
    }
}

package dev.conclave.benchmarks.report;

import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;

/** The few shapes that a plot is made of. Text stays text, so it can be searched and read aloud. */
final class Svg {
    record Point(double x, double y) {}

    private final StringBuilder markup = new StringBuilder();

    Svg(int width, int height, String title) {
        add(
                "<svg xmlns='http://www.w3.org/2000/svg' width='%d' height='%d' viewBox='0 0 %1$d %2$d'"
                        + " font-family='sans-serif' font-size='12' fill='#222'>",
                width, height);
        add("<title>%s</title>", escape(title));
        add("<rect width='100%%' height='100%%' fill='#fff'/>");
        add("<text x='10' y='24' font-size='15' font-weight='bold'>%s</text>", escape(title));
    }

    void gridLine(double x1, double y1, double x2, double y2) {
        add("<path d='M%.1f %.1fL%.1f %.1f' stroke='#e0e0e0'/>", x1, y1, x2, y2);
    }

    void text(double x, double y, String anchor, String text) {
        add("<text x='%.1f' y='%.1f' text-anchor='%s'>%s</text>", x, y, anchor, escape(text));
    }

    void uprightText(double x, double y, String text) {
        add("<text transform='translate(%.1f %.1f) rotate(-90)' text-anchor='middle'>%s</text>", x, y, escape(text));
    }

    /** Draws a solid line with a dot at each point, or a dashed one without. */
    void polyline(List<Point> points, String color, boolean solid) {
        String coordinates = points.stream()
                .map(point -> String.format(Locale.ROOT, "%.1f,%.1f", point.x(), point.y()))
                .collect(Collectors.joining(" "));
        String style = solid ? "stroke-width='2'" : "stroke-width='1.5' stroke-dasharray='6 3'";
        add("<polyline points='%s' fill='none' stroke='%s' %s/>", coordinates, color, style);
        if (solid) {
            points.forEach(point -> add("<circle cx='%.1f' cy='%.1f' r='3' fill='%s'/>", point.x(), point.y(), color));
        }
    }

    String finish() {
        return markup + "</svg>\n";
    }

    @SuppressWarnings("AnnotateFormatMethod") // The annotation is not worth a dependency.
    private void add(String format, Object... values) {
        markup.append(String.format(Locale.ROOT, format, values)).append('\n');
    }

    private static String escape(String text) {
        return text.replace("&", "&amp;").replace("<", "&lt;");
    }
}

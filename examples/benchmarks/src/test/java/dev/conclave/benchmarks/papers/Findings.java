package dev.conclave.benchmarks.papers;

import dev.conclave.benchmarks.report.Figures;
import dev.conclave.benchmarks.report.Plot;
import dev.conclave.benchmarks.report.Section;
import dev.conclave.benchmarks.report.Series;
import dev.conclave.benchmarks.report.Table;
import java.util.function.DoubleFunction;

/** Puts each measured series on a plot, and some of its points in one table. */
final class Findings {
    private final Section section;
    private final Table table;

    Findings(Section section) {
        this.section = section;
        this.table = section.table("What", "Of", "n = 2", "4", "16", "64");
    }

    Figure figure(String file, String title, String quantity, Plot.Scale scale) {
        Plot plot = section.plot(file, new Plot(title, quantity, scale));
        return new Figure(title, plot, scale == Plot.Scale.PERCENT ? Figures::percent : Figures::number, table);
    }

    /** One plot, with its rows of the table. */
    record Figure(String title, Plot plot, DoubleFunction<String> format, Table table) {
        /** Adds a series, and returns the plot so that its bound can follow. */
        Plot add(Series series) {
            table.row(
                    title,
                    series.name(),
                    format.apply(series.at(2)),
                    format.apply(series.at(4)),
                    format.apply(series.at(16)),
                    format.apply(series.at(64)));
            return plot.measured(series);
        }
    }
}

package dev.conclave.benchmarks.report;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What one suite puts on the page, in the order in which it is added. */
public final class Section {
    private final List<Supplier<String>> blocks = new ArrayList<>();
    private final Map<String, Plot> plots = new LinkedHashMap<>();
    private @Nullable Table verdicts;

    public void paragraph(String text) {
        blocks.add(() -> text);
    }

    /** Adds a table, for the caller to fill. */
    public Table table(String... headings) {
        Table table = new Table(headings);
        blocks.add(table::markdown);
        return table;
    }

    /** Adds a plot, for the caller to fill. It is saved under this name. */
    public Plot plot(String name, Plot plot) {
        String file = "plots/" + name + ".svg";
        plots.put(file, plot);
        paragraph("![" + plot.title() + "](" + file + ")");
        return plot;
    }

    /** Adds a row to this section's table of targets. */
    public void judge(Target target, String subject, double measured) {
        if (verdicts == null) {
            verdicts = table("What", "Of", "Target", "Measured", "Verdict");
        }
        verdicts.row(target.what(), subject, target.goal(), target.format().apply(measured), target.verdict(measured));
    }

    public String markdown() {
        return blocks.stream().map(Supplier::get).collect(Collectors.joining("\n\n"));
    }

    /** The plots, by their paths relative to the page. */
    Map<String, Plot> plots() {
        return plots;
    }
}

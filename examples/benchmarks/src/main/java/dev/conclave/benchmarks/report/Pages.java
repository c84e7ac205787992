package dev.conclave.benchmarks.report;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The pages that hold generated sections. A section is on whichever has its markers, so it moves with them. */
public record Pages(List<Page> all) {
    public Pages copyTo(Path directory) throws IOException {
        List<Page> copies = new ArrayList<>();
        for (Page page : all) {
            copies.add(page.copyTo(directory));
        }
        return new Pages(copies);
    }

    /** Returns the page with a suite's section, and throws unless there is exactly one. */
    public Page of(String suite) throws IOException {
        List<Page> found = new ArrayList<>();
        for (Page page : all) {
            if (Files.readString(page.file()).contains(Page.begin(suite))) {
                found.add(page);
            }
        }
        if (found.size() != 1) {
            throw new IOException(
                    "Exactly one of " + all.stream().map(Page::file).toList() + " needs the line " + Page.begin(suite)
                            + ", but " + found.size() + " have it");
        }
        return found.get(0);
    }
}

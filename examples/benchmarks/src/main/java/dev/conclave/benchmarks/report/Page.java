package dev.conclave.benchmarks.report;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.Map;

/** A Markdown file in which each suite owns what stands between its two marker comments. */
public record Page(Path file) {
    public Page copyTo(Path directory) throws IOException {
        Path copy = Files.createDirectories(directory).resolve(file.getFileName());
        return new Page(Files.copy(file, copy, StandardCopyOption.REPLACE_EXISTING));
    }

    static String begin(String suite) {
        return "<!-- begin " + suite + " -->";
    }

    /** Replaces one suite's section and plots, and leaves every other byte as it is. */
    public void replace(String suite, Section section) throws IOException {
        String text = Files.readString(file);
        String begin = begin(suite);
        String end = "<!-- end " + suite + " -->";
        int from = text.indexOf(begin);
        int to = text.indexOf(end);
        if (from < 0 || to < from) {
            throw new IOException(file + " needs the line " + begin + " and, after it, " + end);
        }
        for (Map.Entry<String, Plot> plot : section.plots().entrySet()) {
            Path image = file.resolveSibling(plot.getKey());
            Files.createDirectories(image.getParent());
            Files.writeString(image, plot.getValue().svg());
        }
        Files.writeString(
                file, text.substring(0, from) + begin + "\n\n" + section.markdown() + "\n\n" + text.substring(to));
    }
}

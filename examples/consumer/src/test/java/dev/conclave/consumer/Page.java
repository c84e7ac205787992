package dev.conclave.consumer;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.commonmark.ext.heading.anchor.IdGenerator;
import org.commonmark.node.AbstractVisitor;
import org.commonmark.node.FencedCodeBlock;
import org.commonmark.node.Heading;
import org.commonmark.node.Image;
import org.commonmark.node.Link;
import org.commonmark.parser.Parser;
import org.commonmark.renderer.text.TextContentRenderer;

/** What can be checked of a page of the manual. */
record Page(Path file, List<Block> blocks, List<String> links, List<String> anchors) {
    /** A fenced block of code. */
    record Block(Path page, String language, String text) {
        @Override
        public String toString() {
            return page.getFileName() + ": " + text.lines().findFirst().orElse("");
        }
    }

    static List<Page> all() throws IOException {
        Path root = Checkout.CURRENT.root();
        List<Page> pages = new ArrayList<>(List.of(read(root.resolve("README.md"))));
        for (Path file : Checkout.find(root.resolve("docs"), "*.md")) {
            pages.add(read(file));
        }
        return pages;
    }

    static List<Block> blocksIn(String... languages) throws IOException {
        return all().stream()
                .flatMap(page -> page.blocks().stream())
                .filter(block -> List.of(languages).contains(block.language()))
                .toList();
    }

    static Page named(String underDocs) throws IOException {
        return read(Checkout.CURRENT.root().resolve("docs").resolve(underDocs));
    }

    static Page read(Path file) throws IOException {
        Page page = new Page(file, new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        IdGenerator ids = IdGenerator.builder().build();
        Parser.builder().build().parse(Files.readString(file)).accept(new AbstractVisitor() {
            @Override
            public void visit(FencedCodeBlock block) {
                page.blocks().add(new Block(file, block.getInfo(), block.getLiteral()));
            }

            @Override
            public void visit(Link link) {
                page.links().add(link.getDestination());
                visitChildren(link);
            }

            @Override
            public void visit(Image image) {
                page.links().add(image.getDestination());
            }

            @Override
            public void visit(Heading heading) {
                // The renderer would put quotation marks around code, but no anchor keeps them.
                page.anchors()
                        .add(ids.generateId(TextContentRenderer.builder()
                                .build()
                                .render(heading)
                                .strip()));
                visitChildren(heading);
            }
        });
        return page;
    }

    @Override
    public String toString() {
        return file.getFileName().toString();
    }
}

package dev.conclave.consumer;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.source.tree.BlockTree;
import com.sun.source.tree.ClassTree;
import com.sun.source.tree.CompilationUnitTree;
import com.sun.source.tree.MethodTree;
import com.sun.source.tree.ModifiersTree;
import com.sun.source.tree.Tree;
import com.sun.source.tree.VariableTree;
import com.sun.source.util.JavacTask;
import com.sun.source.util.TreePath;
import com.sun.source.util.TreePathScanner;
import com.sun.source.util.Trees;
import dev.conclave.consumer.Checkout.Artifact;
import java.io.IOException;
import java.lang.module.ModuleDescriptor;
import java.lang.module.ModuleFinder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.lang.model.element.Modifier;
import javax.tools.JavaCompiler;
import javax.tools.StandardJavaFileManager;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Doclint's check for missing comments would also demand a tag for every parameter and result. */
class JavadocIT {
    @ParameterizedTest
    @EnumSource
    void whateverAUserCanSeeHasJavadoc(Artifact artifact) throws IOException {
        Path sources = Checkout.CURRENT.folder(artifact).resolve("src/main/java");
        List<Path> files = new ArrayList<>();
        for (String name : exportedPackages(artifact)) {
            files.addAll(Checkout.find(sources.resolve(name.replace('.', '/')), "*.java"));
        }

        assertThat(files).isNotEmpty();
        assertThat(undocumented(files)).isEmpty();
    }

    @Test
    void everyKindOfGapIsFound(@TempDir Path directory) throws IOException {
        Path file = Files.writeString(directory.resolve("Gaps.java"), """
                public class Gaps {
                    protected int field;
                    /** */ public void blank() {}
                    /** Fine. */ public void documented() { class Local { public int hidden; } }
                    @Override public String toString() { return ""; }
                    void hidden() {}
                    static class Hidden { public void hidden() {} }
                    /** Fine. */ public interface Face { void implied(); private void hidden() {} enum Kind { ONE } }
                }
                """);

        assertThat(undocumented(List.of(file)))
                .map(gap -> gap.substring(gap.indexOf(": ") + 2))
                .containsExactlyInAnyOrder(
                        "Gaps", "the implicit constructor of Gaps", "field", "blank", "implied", "Kind", "ONE");
    }

    private static List<String> exportedPackages(Artifact artifact) {
        ModuleDescriptor module = ModuleFinder.of(Checkout.CURRENT.jar(artifact))
                .findAll()
                .iterator()
                .next()
                .descriptor();
        // The starter cannot hide its internal packages. Its API is the one that it is named after.
        Stream<String> names = module.isAutomatic()
                ? Stream.of(module.name())
                : module.exports().stream().filter(each -> !each.isQualified()).map(ModuleDescriptor.Exports::source);
        return names.toList();
    }

    private static List<String> undocumented(List<Path> sources) throws IOException {
        JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
        try (StandardJavaFileManager files = javac.getStandardFileManager(null, null, UTF_8)) {
            JavacTask task = (JavacTask) javac.getTask(
                    null, files, null, List.of("-proc:none"), null, files.getJavaFileObjectsFromPaths(sources));
            GapFinder finder = new GapFinder(Trees.instance(task));
            for (CompilationUnitTree unit : task.parse()) {
                finder.scan(new TreePath(unit), null);
            }
            return finder.gaps;
        }
    }

    /** Descends only into visible types, and never into code. */
    private static final class GapFinder extends TreePathScanner<Void, Void> {
        private final Trees trees;
        private final List<String> gaps = new ArrayList<>();

        GapFinder(Trees trees) {
            this.trees = trees;
        }

        @Override
        public Void visitClass(ClassTree type, Void unused) {
            if (!isVisible(type.getModifiers())) {
                return null;
            }
            requireComment(type.getSimpleName());
            if (type.getKind() == Tree.Kind.CLASS && type.getMembers().stream().noneMatch(GapFinder::isConstructor)) {
                report("the implicit constructor of " + type.getSimpleName());
            }
            return scan(
                    type.getMembers().stream()
                            .filter(member -> !(member instanceof BlockTree))
                            .toList(),
                    null);
        }

        @Override
        public Void visitMethod(MethodTree method, Void unused) {
            boolean inheritsComment = method.getModifiers().getAnnotations().stream()
                    .anyMatch(each -> each.getAnnotationType().toString().equals("Override"));
            if (isVisible(method.getModifiers()) && !inheritsComment) {
                requireComment(method.getName());
            }
            return null;
        }

        @Override
        public Void visitVariable(VariableTree field, Void unused) {
            if (isVisible(field.getModifiers())) {
                requireComment(field.getName());
            }
            return null;
        }

        private static boolean isConstructor(Tree member) {
            return member instanceof MethodTree method && method.getReturnType() == null;
        }

        private boolean isVisible(ModifiersTree modifiers) {
            Tree.Kind owner = getCurrentPath().getParentPath().getLeaf().getKind();
            boolean publicByDefault = owner == Tree.Kind.INTERFACE || owner == Tree.Kind.ANNOTATION_TYPE;
            return publicByDefault
                    ? !modifiers.getFlags().contains(Modifier.PRIVATE)
                    : modifiers.getFlags().contains(Modifier.PUBLIC)
                            || modifiers.getFlags().contains(Modifier.PROTECTED);
        }

        private void requireComment(CharSequence name) {
            String comment = trees.getDocComment(getCurrentPath());
            if (comment == null || comment.isBlank()) {
                report(name);
            }
        }

        private void report(CharSequence what) {
            CompilationUnitTree unit = getCurrentPath().getCompilationUnit();
            long position = trees.getSourcePositions()
                    .getStartPosition(unit, getCurrentPath().getLeaf());
            gaps.add(unit.getSourceFile().getName() + ":" + unit.getLineMap().getLineNumber(position) + ": " + what);
        }
    }
}

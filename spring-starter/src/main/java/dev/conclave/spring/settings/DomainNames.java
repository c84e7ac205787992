package dev.conclave.spring.settings;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.text.Normalizer;
import java.util.UUID;
import java.util.regex.Pattern;

/** Derives a domain's name from an application's. The rule must never change, or an upgrade would split a domain. */
final class DomainNames {
    private static final Pattern VALID = Pattern.compile("[\\w-][\\w.-]{0,63}");
    private static final int DIGEST_LENGTH = 8;
    private static final int STEM_LENGTH = 64 - 1 - DIGEST_LENGTH;

    private DomainNames() {}

    /** Spaces become a hyphen. Where more would be lost, a digest keeps different applications apart. */
    static String of(String application) {
        String name = Normalizer.normalize(application, Normalizer.Form.NFC).replaceAll("\\h+", "-");
        if (VALID.matcher(name).matches()) {
            return name;
        }
        String stem = name.replaceAll("\\W+", "-").replaceAll("^-|-$", "");
        String digest = UUID.nameUUIDFromBytes(name.getBytes(UTF_8)).toString().substring(0, DIGEST_LENGTH);
        return stem.isEmpty() ? digest : stem.substring(0, Math.min(stem.length(), STEM_LENGTH)) + "-" + digest;
    }
}

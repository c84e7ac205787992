package dev.conclave.offheap.format;

/** A file is not one that this release can use. The message continues the sentence "The file ...". */
public final class FormatException extends Exception {
    private static final long serialVersionUID = 1L;

    FormatException(String complaint) {
        super(complaint);
    }

    /** Describes a file that is ours but beyond repair. */
    public static FormatException damaged(String complaint) {
        return new FormatException(
                complaint + ". Stop every member, delete the domain's files by hand, and start again.");
    }
}

package io.aeredis.cli.io;

import java.io.IOException;
import java.net.UnknownHostException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;

/** Ends the program. The message, if there is one, goes to standard error. */
public final class Abort extends RuntimeException {
    private static final long serialVersionUID = 1L;

    private final int status;

    public Abort(String message) {
        this(message, 1);
    }

    Abort(String message, int status) {
        super(message, null, false, false);
        this.status = status;
    }

    /** For a failure that has been reported already. */
    public static Abort silently() {
        return new Abort(null);
    }

    /** Words the cause as the C library does, since scripts look for those words. */
    public static String reason(IOException e) {
        if (e instanceof UnknownHostException) {
            return "Name or service not known";
        } else if (e instanceof NoSuchFileException) {
            return "No such file or directory";
        } else if (e instanceof AccessDeniedException) {
            return "Permission denied";
        }
        String message = e instanceof FileSystemException failure ? failure.getReason() : e.getMessage();
        if ("Connection reset".equals(message)) {
            return "Connection reset by peer";
        }
        return message == null ? e.getClass().getSimpleName() : NativeText.toBytes(message);
    }

    public int status() {
        return status;
    }
}

package io.aeredis.server;

/** A server could not start. The message is one line that names the cause, such as a taken port or a bad setting. */
public final class StartupException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    StartupException(Throwable cause) {
        super(cause.getMessage() == null ? cause.toString() : cause.getMessage(), cause);
    }
}

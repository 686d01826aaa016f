package io.aeredis.server.config;

/** A setting that cannot be read or cannot take effect. The message is one line that names the cause. */
public final class ConfigException extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public ConfigException(String message) {
        super(message);
    }

    public ConfigException(String message, Throwable cause) {
        super(message, cause);
    }
}

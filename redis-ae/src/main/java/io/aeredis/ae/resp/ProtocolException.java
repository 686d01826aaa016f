package io.aeredis.ae.resp;

import java.io.IOException;

/** The peer sent bytes that are not RESP. The stream cannot be trusted after this. */
public final class ProtocolException extends IOException {
    private static final long serialVersionUID = 1L;

    public ProtocolException(String problem) {
        super("Protocol error: " + problem);
    }
}

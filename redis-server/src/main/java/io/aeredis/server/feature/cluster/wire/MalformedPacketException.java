package io.aeredis.server.feature.cluster.wire;

import java.io.IOException;

/** The bytes on a link are no packet. */
public final class MalformedPacketException extends IOException {
    private static final long serialVersionUID = 1L;

    MalformedPacketException(String fault) {
        super(fault);
    }

    MalformedPacketException(String fault, Throwable cause) {
        super(fault, cause);
    }
}

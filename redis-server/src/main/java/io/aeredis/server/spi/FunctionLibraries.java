package io.aeredis.server.spi;

import io.aeredis.ds.bytes.Slice;
import java.util.List;

/** The libraries of FUNCTION LOAD, which belong to the data. Each is known by its source. */
public interface FunctionLibraries {
    /** What becomes of the present libraries when others are added. */
    enum Policy {
        /** They stay, and a name that is taken is an error. */
        APPEND,
        /** Those of the same names go. */
        REPLACE,
        /** They all go. */
        FLUSH
    }

    List<Slice> sources();

    /** Adds all libraries, or throws a {@link io.aeredis.server.command.ReplyError} and changes nothing. */
    void add(List<Slice> sources, Policy policy);
}

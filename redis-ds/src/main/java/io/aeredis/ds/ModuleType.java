package io.aeredis.ds;

import io.aeredis.ds.bytes.Slice;
import java.io.IOException;

/**
 * A value type that a module brings. Its values are plain bytes, so saving, DUMP, COPY and replication need no help
 * from the module. Its name is nine letters, digits, dashes or underscores, as RDB files demand.
 */
public interface ModuleType extends ValueType {
    int NAME_LENGTH = 9;
    int MAX_VERSION = 1023;

    /** Returns the version of the layout, which files record with each value. */
    int version();

    /**
     * Checks bytes from a file or from RESTORE, and returns them in the current layout.
     *
     * @throws IOException if they are damaged, or of a version that cannot be read
     */
    Slice accept(int version, Slice bytes) throws IOException;

    @Override
    Class<? extends ModuleValue> viewClass();

    /** Fails unless files can record the name and version. */
    default void checkIdentity() {
        if (!name().matches("[\\w-]{" + NAME_LENGTH + "}") || version() < 0 || version() > MAX_VERSION) {
            throw new IllegalArgumentException("The type '" + name() + "' needs a name of " + NAME_LENGTH
                    + " letters, digits, dashes or underscores, and a version up to " + MAX_VERSION);
        }
    }
}

package io.aeredis.persist.rdb;

import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;

/** What is left to write of a value, in steps of a few elements or one node. */
@FunctionalInterface
interface Steps {
    Steps NONE = () -> false;

    /** Writes a little, and returns whether more may be left. It is not called again after returning false. */
    boolean step() throws IOException;

    /** Returns steps that start on each item when those of the one before are done. */
    static <T> Steps each(Iterator<T> items, Function<T, Steps> start) {
        return new Steps() {
            private Steps current = NONE;

            @Override
            public boolean step() throws IOException {
                if (current.step()) {
                    return true;
                }
                boolean more = items.hasNext();
                current = more ? start.apply(items.next()) : NONE;
                return more;
            }
        };
    }

    /** Returns these steps and then some more, which are started only when their turn has come. */
    default Steps then(Supplier<Steps> start) {
        return each(List.<Supplier<Steps>>of(() -> this, start).iterator(), Supplier::get);
    }
}

package io.aeredis.persist.rdb;

import io.aeredis.ds.bytes.Sds;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.pack.Listpack;
import io.aeredis.ds.pack.ListpackCheck;
import java.io.IOException;

/** Reads the strings that hold a packed collection. Each comes out as a checked listpack, good until the next. */
final class Packs {
    private final RdbInput in;
    private final ListpackCheck check = new ListpackCheck();
    private final Sds converted = new Sds();

    Packs(RdbInput in) {
        this.in = in;
    }

    ListpackCheck listpack() throws IOException {
        return checked(in.string());
    }

    ListpackCheck ziplist() throws IOException {
        LegacyPack.convertZiplist(in.string(), new Listpack().initialize(converted.clear()));
        return checked(converted.view());
    }

    ListpackCheck zipmap() throws IOException {
        LegacyPack.convertZipmap(in.string(), new Listpack().initialize(converted.clear()));
        return checked(converted.view());
    }

    private ListpackCheck checked(Slice bytes) throws IOException {
        if (!check.accept(bytes)) {
            throw new IOException("a listpack is damaged");
        }
        return check;
    }
}

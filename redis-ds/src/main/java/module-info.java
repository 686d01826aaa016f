/** The page store, the data structures and the value types. The packages that deal in addresses are not exported. */
@SuppressWarnings("module") // The modules named below are compiled after this one.
module io.aeredis.ds {
    exports io.aeredis.ds to
            io.aeredis.server,
            io.aeredis.persist;
    exports io.aeredis.ds.bitmap to
            io.aeredis.server,
            io.aeredis.persist;
    exports io.aeredis.ds.bytes to
            io.aeredis.server,
            io.aeredis.persist;
    exports io.aeredis.ds.geo to
            io.aeredis.server,
            io.aeredis.persist;
    exports io.aeredis.ds.hash to
            io.aeredis.server,
            io.aeredis.persist;
    exports io.aeredis.ds.hyperloglog to
            io.aeredis.server,
            io.aeredis.persist;
    exports io.aeredis.ds.list to
            io.aeredis.server,
            io.aeredis.persist;
    exports io.aeredis.ds.number to
            io.aeredis.server,
            io.aeredis.persist;
    exports io.aeredis.ds.pack to
            io.aeredis.server,
            io.aeredis.persist;
    exports io.aeredis.ds.set to
            io.aeredis.server,
            io.aeredis.persist;
    exports io.aeredis.ds.stream to
            io.aeredis.server,
            io.aeredis.persist;
    exports io.aeredis.ds.string to
            io.aeredis.server,
            io.aeredis.persist;
    exports io.aeredis.ds.zset to
            io.aeredis.server,
            io.aeredis.persist;

    provides io.aeredis.ds.ValueType with
            io.aeredis.ds.hash.HashValue.Type,
            io.aeredis.ds.list.ListValue.Type,
            io.aeredis.ds.set.SetValue.Type,
            io.aeredis.ds.stream.StreamValue.Type,
            io.aeredis.ds.string.StringValue.Type,
            io.aeredis.ds.zset.SortedSetValue.Type;
}

/** The RDB and AOF formats, behind interfaces. Knows nothing of clients or commands. */
@SuppressWarnings("module") // The module named below is compiled after this one.
module io.aeredis.persist {
    requires io.aeredis.ds;

    exports io.aeredis.persist to
            io.aeredis.server;

    uses io.aeredis.ds.ValueType;

    provides io.aeredis.persist.LogFormat with
            io.aeredis.persist.aof.AofFormat;
    provides io.aeredis.persist.SnapshotFormat with
            io.aeredis.persist.rdb.RdbFormat;
}

/** The server. Only {@code io.aeredis.server} is public API. */
module io.aeredis.server {
    requires io.aeredis.ae;
    requires io.aeredis.ds;
    requires io.aeredis.persist;
    requires java.management;

    exports io.aeredis.server;

    uses io.aeredis.ds.ValueType;
    uses io.aeredis.persist.LogFormat;
    uses io.aeredis.persist.SnapshotFormat;
    uses io.aeredis.server.spi.Feature;

    provides io.aeredis.server.spi.Feature with
            io.aeredis.server.feature.acl.AclFeature,
            io.aeredis.server.feature.admin.AdminFeature,
            io.aeredis.server.feature.bitmap.BitmapFeature,
            io.aeredis.server.feature.cluster.ClusterFeature,
            io.aeredis.server.feature.connection.ConnectionFeature,
            io.aeredis.server.feature.debug.DebugFeature,
            io.aeredis.server.feature.dump.DumpFeature,
            io.aeredis.server.feature.geo.GeoFeature,
            io.aeredis.server.feature.hash.HashFeature,
            io.aeredis.server.feature.hyperloglog.HyperLogLogFeature,
            io.aeredis.server.feature.key.KeyFeature,
            io.aeredis.server.feature.latency.LatencyFeature,
            io.aeredis.server.feature.limits.LimitsFeature,
            io.aeredis.server.feature.list.ListFeature,
            io.aeredis.server.feature.memory.MemoryFeature,
            io.aeredis.server.feature.module.ModuleFeature,
            io.aeredis.server.feature.monitor.MonitorFeature,
            io.aeredis.server.feature.observe.ObserveFeature,
            io.aeredis.server.feature.pause.PauseFeature,
            io.aeredis.server.feature.persistence.PersistenceFeature,
            io.aeredis.server.feature.pubsub.PubSubFeature,
            io.aeredis.server.feature.replication.ReplicationFeature,
            io.aeredis.server.feature.reserved.ReservedSettings,
            io.aeredis.server.feature.script.ScriptFeature,
            io.aeredis.server.feature.sentinel.SentinelFeature,
            io.aeredis.server.feature.set.SetFeature,
            io.aeredis.server.feature.slowlog.SlowLogFeature,
            io.aeredis.server.feature.sort.SortFeature,
            io.aeredis.server.feature.stream.StreamFeature,
            io.aeredis.server.feature.string.StringFeature,
            io.aeredis.server.feature.tls.TlsFeature,
            io.aeredis.server.feature.tracking.TrackingFeature,
            io.aeredis.server.feature.transaction.TransactionFeature,
            io.aeredis.server.feature.upkeep.UpkeepFeature,
            io.aeredis.server.feature.zset.SortedSetFeature;
}

package io.aeredis.server.feature.observe;

import io.aeredis.server.info.Info;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryUsage;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;

/** The JVM section of INFO. The management classes are slow to load, so nothing here runs before it is asked for. */
final class JvmFigures {
    private JvmFigures() {}

    static void describe(Info.Fields fields) {
        MemoryUsage heap = ManagementFactory.getMemoryMXBean().getHeapMemoryUsage();
        List<GarbageCollectorMXBean> collectors = ManagementFactory.getGarbageCollectorMXBeans();
        fields.put("jvm_name", System.getProperty("java.vm.name"))
                .put("jvm_version", Runtime.version().toString())
                .put("jvm_processors", Runtime.getRuntime().availableProcessors())
                .put("jvm_threads", ManagementFactory.getThreadMXBean().getThreadCount())
                .putBytes("jvm_heap_used", heap.getUsed())
                .putBytes("jvm_heap_committed", heap.getCommitted())
                .putBytes("jvm_heap_max", Runtime.getRuntime().maxMemory())
                .putBytes(
                        "jvm_non_heap_used",
                        ManagementFactory.getMemoryMXBean()
                                .getNonHeapMemoryUsage()
                                .getUsed())
                .put(
                        "jvm_gc_names",
                        collectors.stream().map(GarbageCollectorMXBean::getName).collect(Collectors.joining(",")))
                .put("jvm_gc_count", sum(collectors, GarbageCollectorMXBean::getCollectionCount))
                .put("jvm_gc_time_ms", sum(collectors, GarbageCollectorMXBean::getCollectionTime));
    }

    /** A collector that does not know a figure gives -1. */
    private static long sum(List<GarbageCollectorMXBean> collectors, ToLongFunction<GarbageCollectorMXBean> figure) {
        return collectors.stream().mapToLong(figure).filter(value -> value > 0).sum();
    }
}

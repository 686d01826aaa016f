package io.aeredis.server.feature.reserved;

import io.aeredis.server.config.SettingType;
import io.aeredis.server.config.SettingTypes;
import io.aeredis.server.spi.Feature;
import io.aeredis.server.spi.FeatureContext;
import java.util.List;

/** Declares the settings of Redis that have no effect here, by area. */
public final class ReservedSettings implements Feature {
    @Override
    public String name() {
        return "reserved-settings";
    }

    @Override
    public void install(FeatureContext context) {
        process(context);
        systemServices(context);
        // Redis itself only passes over these.
        List.of("list-max-ziplist-entries", "list-max-ziplist-value", "lua-replicate-commands")
                .forEach(context.config()::claim);
    }

    private static void process(FeatureContext context) {
        SettingType<Boolean> yesNo = SettingTypes.yesNo();
        SettingType<String> text = SettingTypes.text();
        new Reserve(context, "there is no logo").immutable("always-show-logo", yesNo, "no");
        new Reserve(context, "a JVM cannot change its process title")
                .immutable("set-proc-title", yesNo, "yes")
                .changeable("proc-title-template", text, "{title} {listen-addr} {server-mode}");
        new Reserve(context, "a JVM cannot pin its threads; use taskset")
                .immutable("server_cpulist", text, "")
                .immutable("bio_cpulist", text, "")
                .immutable("aof_rewrite_cpulist", text, "")
                .immutable("bgsave_cpulist", text, "");
        new Reserve(context, "the JVM reports crashes")
                .changeable("crash-log-enabled", yesNo, "yes")
                .changeable("crash-memcheck-enabled", yesNo, "yes")
                .hidden("use-exit-on-panic", yesNo, "no");
        new Reserve(context, "jstack shows where the server is stuck")
                .hidden("watchdog-period", SettingTypes.integer(0, Integer.MAX_VALUE), "0");
        new Reserve(context, "the JVM manages the heap")
                .changeable("jemalloc-bg-thread", yesNo, "yes")
                .immutable("disable-thp", yesNo, "yes");
        new Reserve(context, "the start makes no checks of the kernel").changeable("ignore-warnings", text, "");
        new Reserve(context, "text is compared by its bytes").changeable("locale-collate", text, "");
    }

    private static void systemServices(FeatureContext context) {
        SettingType<String> facilities = SettingTypes.oneOf(
                "user", "local0", "local1", "local2", "local3", "local4", "local5", "local6", "local7");
        new Reserve(context, "the JDK has no Unix datagram sockets")
                .immutable("supervised", SettingTypes.oneOf("upstart", "systemd", "auto", "no"), "no")
                .immutable("syslog-enabled", SettingTypes.yesNo(), "no")
                .immutable("syslog-ident", SettingTypes.text(), "redis")
                .immutable("syslog-facility", facilities, "local0");
        new Reserve(context, "the JDK cannot mark sockets")
                .immutable("socket-mark-id", SettingTypes.integer(0, 0xffff_ffffL), "0");
    }
}

package io.aeredis.server.feature.reserved;

import io.aeredis.server.config.SettingType;
import io.aeredis.server.config.SettingTypes;
import io.aeredis.server.spi.Feature;
import io.aeredis.server.spi.FeatureContext;
import java.util.List;

/** Declares the settings of Redis that have no effect here, by area. */
public final class ReservedSettings implements Feature {
    private static final long INT = Integer.MAX_VALUE;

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
        Reserve logo = new Reserve(context, "there is no logo");
        logo.add(logo.setting("always-show-logo", SettingTypes.yesNo(), "no").immutable());

        Reserve title = new Reserve(context, "a JVM cannot change its process title");
        title.add(title.setting("set-proc-title", SettingTypes.yesNo(), "yes").immutable());
        title.text("proc-title-template", "{title} {listen-addr} {server-mode}");

        Reserve cpus = new Reserve(context, "a JVM cannot pin its threads; use taskset");
        for (String name : List.of("server_cpulist", "bio_cpulist", "aof_rewrite_cpulist", "bgsave_cpulist")) {
            cpus.add(cpus.setting(name, SettingTypes.text(), "").immutable());
        }

        Reserve crashes = new Reserve(context, "the JVM reports crashes");
        crashes.flag("crash-log-enabled", "yes");
        crashes.flag("crash-memcheck-enabled", "yes");
        Reserve stacks = new Reserve(context, "jstack shows where the server is stuck");
        stacks.add(stacks.setting("watchdog-period", SettingTypes.integer(0, INT), "0")
                .hidden());
        crashes.add(
                crashes.setting("use-exit-on-panic", SettingTypes.yesNo(), "no").hidden());

        Reserve heap = new Reserve(context, "the JVM manages the heap");
        heap.flag("jemalloc-bg-thread", "yes");
        heap.add(heap.setting("disable-thp", SettingTypes.yesNo(), "yes").immutable());

        new Reserve(context, "the start makes no checks of the kernel").text("ignore-warnings", "");
        new Reserve(context, "text is compared by its bytes").text("locale-collate", "");
    }

    private static void systemServices(FeatureContext context) {
        Reserve datagrams = new Reserve(context, "the JDK has no Unix datagram sockets");
        datagrams.add(datagrams
                .setting("supervised", SettingTypes.oneOf("upstart", "systemd", "auto", "no"), "no")
                .immutable());
        datagrams.add(
                datagrams.setting("syslog-enabled", SettingTypes.yesNo(), "no").immutable());
        datagrams.add(
                datagrams.setting("syslog-ident", SettingTypes.text(), "redis").immutable());
        SettingType<String> facilities = SettingTypes.oneOf(
                "user", "local0", "local1", "local2", "local3", "local4", "local5", "local6", "local7");
        datagrams.add(datagrams.setting("syslog-facility", facilities, "local0").immutable());

        Reserve marks = new Reserve(context, "the JDK cannot mark sockets");
        marks.add(marks.setting("socket-mark-id", SettingTypes.integer(0, 0xffff_ffffL), "0")
                .immutable());
    }
}

package io.aeredis.server.feature.reserved;

import io.aeredis.server.config.Config;
import io.aeredis.server.config.Setting;
import io.aeredis.server.config.SettingType;
import io.aeredis.server.config.SettingTypes;
import io.aeredis.server.log.Log;
import io.aeredis.server.spi.Feature;
import io.aeredis.server.spi.FeatureContext;
import java.util.Arrays;

/** Declares the settings without effect. Each is checked and shown by CONFIG GET, and changing it logs a warning. */
public final class ReservedSettings implements Feature {
    private Config config;
    private Log log;

    @Override
    public String name() {
        return "reserved-settings";
    }

    @Override
    public void install(FeatureContext context) {
        config = context.config();
        log = context.log();
        SettingType<Boolean> yesNo = SettingTypes.yesNo();
        SettingType<Long> count = SettingTypes.integer(0, Integer.MAX_VALUE);
        SettingType<String> access = SettingTypes.oneOf("no", "yes", "local");

        String reason = "there is no replication";
        reserve(reason, count, "5", "repl-diskless-sync-delay");
        reserve(reason, count, "10", "repl-ping-replica-period", "repl-ping-slave-period");
        reserve(reason, count, "0", "min-replicas-to-write", "min-slaves-to-write");
        reserve(reason, yesNo, "yes", "replica-serve-stale-data", "slave-serve-stale-data");
        reserve(reason, yesNo, "yes", "replica-read-only", "slave-read-only");
        reserve(
                reason,
                SettingTypes.oneOf("ignore", "panic", "panic-on-replicas"),
                "ignore",
                "propagation-error-behavior");

        reserve("there is no logo", yesNo, "no", "always-show-logo");
        reserve("there is no MODULE command", access, "no", "enable-module-command");
    }

    private <T> void reserve(String reason, SettingType<T> type, String defaultText, String name, String... aliases) {
        Setting<T> setting = config.setting(name, type, defaultText);
        Arrays.stream(aliases).forEach(setting::alias);
        setting.describedAs("Has no effect: " + reason + ".").watch(value -> {
            if (!setting.text().equals(defaultText)) {
                log.warning("The setting '" + name + "' has no effect: " + reason + ".");
            }
        });
    }
}

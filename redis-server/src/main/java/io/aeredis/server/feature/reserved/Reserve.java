package io.aeredis.server.feature.reserved;

import io.aeredis.server.config.Config;
import io.aeredis.server.config.Setting;
import io.aeredis.server.config.SettingType;
import io.aeredis.server.config.SettingTypes;
import io.aeredis.server.log.Log;
import io.aeredis.server.spi.FeatureContext;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;

/** Declares settings that have no effect for one reason. Each is checked and shown, and changing it logs a warning. */
final class Reserve {
    private final Config config;
    private final Log log;
    private final String reason;

    Reserve(FeatureContext context, String reason) {
        this.config = context.config();
        this.log = context.log();
        this.reason = reason;
    }

    void flag(String name, String defaultText) {
        add(setting(name, SettingTypes.yesNo(), defaultText));
    }

    void text(String name, String defaultText) {
        add(setting(name, SettingTypes.text(), defaultText));
    }

    /** Starts a declaration for {@link #add}. An older name may follow the name, after a space. */
    <T> Setting<T> setting(String names, SettingType<T> type, String defaultText) {
        List<String> all = List.of(names.split(" "));
        Setting<T> setting = config.setting(all.get(0), type, defaultText);
        all.stream().skip(1).forEach(setting::alias);
        return setting;
    }

    void add(Setting<?> setting) {
        AtomicBoolean warned = new AtomicBoolean();
        setting.describedAs("Has no effect: " + reason + ".").watch(value -> {
            if (!setting.isDefault() && !warned.getAndSet(true)) {
                log.warning("The setting '" + setting.name() + "' has no effect: " + reason + ".");
            }
        });
    }
}

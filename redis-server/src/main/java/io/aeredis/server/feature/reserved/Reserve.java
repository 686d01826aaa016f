package io.aeredis.server.feature.reserved;

import io.aeredis.server.config.Config;
import io.aeredis.server.config.Setting;
import io.aeredis.server.config.SettingType;
import io.aeredis.server.log.Log;
import io.aeredis.server.spi.FeatureContext;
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

    Reserve changeable(String name, SettingType<?> type, String defaultText) {
        return add(config.setting(name, type, defaultText));
    }

    Reserve immutable(String name, SettingType<?> type, String defaultText) {
        return add(config.setting(name, type, defaultText).immutable());
    }

    Reserve hidden(String name, SettingType<?> type, String defaultText) {
        return add(config.setting(name, type, defaultText).hidden());
    }

    private Reserve add(Setting<?> setting) {
        AtomicBoolean warned = new AtomicBoolean();
        setting.describedAs("Has no effect: " + reason + ".").watch(value -> {
            if (!setting.isDefault() && !warned.getAndSet(true)) {
                log.warning("The setting '" + setting.name() + "' has no effect: " + reason + ".");
            }
        });
        return this;
    }
}

package io.aeredis.server.spi;

import io.aeredis.ae.EventLoop;
import io.aeredis.ds.Limit;
import io.aeredis.ds.Storage;
import io.aeredis.server.client.Clients;
import io.aeredis.server.command.AclCategory;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.config.Config;
import io.aeredis.server.config.DataFolder;
import io.aeredis.server.config.Setting;
import io.aeredis.server.config.SettingType;
import io.aeredis.server.dispatch.Dispatcher;
import io.aeredis.server.info.Info;
import io.aeredis.server.keyspace.Keyspace;
import io.aeredis.server.log.Log;
import java.util.Locale;

/** What a feature is offered while it installs itself. It keeps the parts that it needs. */
public interface FeatureContext {
    Config config();

    DataFolder folder();

    Log log();

    Info info();

    EventLoop loop();

    Cron cron();

    Lifecycle lifecycle();

    Keyspace keyspace();

    Clients clients();

    Dispatcher dispatcher();

    Services services();

    /** Returns the mode that HELLO, INFO and the log give. */
    default String mode() {
        if (config().isSentinel()) {
            return "sentinel";
        }
        return keyspace().isClustered() ? "cluster" : "standalone";
    }

    /** Returns the means to declare commands under a group of the reference, with the given ACL categories. */
    default CommandGroup commands(String group, AclCategory... categories) {
        return dispatcher().commands().group(group, categories);
    }

    /** Starts the declaration of the setting that is named like an encoding threshold and controls it. */
    default Setting<Long> threshold(Limit limit, SettingType<Long> type) {
        String name = limit.name().toLowerCase(Locale.ROOT).replace('_', '-');
        Storage storage = keyspace().storage();
        Setting<Long> setting = config().setting(name, type, Long.toString(limit.defaultValue()))
                .onChange(value -> storage.setLimit(limit, value));
        lifecycle().onStart(Lifecycle.Phase.CONFIGURE, () -> storage.setLimit(limit, setting.get()));
        return setting;
    }
}

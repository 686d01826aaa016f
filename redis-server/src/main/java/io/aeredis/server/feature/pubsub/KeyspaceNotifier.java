package io.aeredis.server.feature.pubsub;

import io.aeredis.ds.bytes.Sds;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.config.Config;
import io.aeredis.server.config.Setting;
import io.aeredis.server.config.SettingType;
import io.aeredis.server.keyspace.Database;
import io.aeredis.server.keyspace.KeyEvent;
import io.aeredis.server.keyspace.Keyspace;
import io.aeredis.server.keyspace.KeyspaceListener;

/** Publishes keyspace events. */
final class KeyspaceNotifier implements KeyspaceListener {
    private final Broker broker;
    private final Setting<NotificationChoice> choice;
    private final Sds channel = new Sds();

    private KeyspaceNotifier(Broker broker, Setting<NotificationChoice> choice) {
        this.broker = broker;
        this.choice = choice;
    }

    static void install(Broker broker, Config config, Keyspace keyspace) {
        SettingType<NotificationChoice> type = SettingType.ofWord(
                "letters of Ag$lshzxeKEtmdn", NotificationChoice::parse, NotificationChoice::letters);
        Setting<NotificationChoice> choice =
                config.setting("notify-keyspace-events", type, "").describedAs("Which keyspace events are published.");
        KeyspaceNotifier notifier = new KeyspaceNotifier(broker, choice);
        keyspace.addListener(notifier);
        choice.watch(chosen -> keyspace.setHearsKeyEvents(notifier, chosen.byKey() || chosen.byEvent()));
    }

    @Override
    public void keyEvent(Database database, Slice key, KeyEvent event) {
        NotificationChoice chosen = choice.get();
        if (!chosen.classes().contains(event.eventClass()) || !broker.hasListeners()) {
            return;
        }
        Slice eventName = Slice.of(event.name());
        if (chosen.byKey()) {
            publish("__keyspace@", database, key, eventName);
        }
        if (chosen.byEvent()) {
            publish("__keyevent@", database, eventName, key);
        }
    }

    private void publish(String prefix, Database database, Slice subject, Slice message) {
        channel.clear()
                .appendText(prefix)
                .appendDecimal(database.index())
                .appendText("__:")
                .append(subject);
        broker.publish(channel.view(), message);
    }
}

package io.aeredis.server.client;

import io.aeredis.server.config.Config;
import io.aeredis.server.config.ConfigException;
import io.aeredis.server.config.Setting;
import io.aeredis.server.config.SettingType;
import io.aeredis.server.config.SettingTypes;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;

/** How much unsent output a client may have: never the hard limit, and the soft limit only for a while. */
public final class OutputLimits {
    /** Output up to this size does not count, so that no limit can lock everybody out. */
    static final int FREE_BYTES = 16 * 1024;

    static final long NEVER = Long.MAX_VALUE;

    /** Without a limit, one request for two billion random members would take the whole heap. */
    static final long MAX_BYTES = Math.min(Runtime.getRuntime().maxMemory() / 4, 4L << 30);

    private static final long MAX_BYTES_BEFORE_LOGIN = 1 << 20;

    /** A size of 0 stands for no limit. */
    private record Limit(long hardBytes, long softBytes, long softSeconds) {}

    private final Setting<Map<ClientType, Limit>> limits;
    private final Predicate<Client> needsLogin;

    OutputLimits(Config config, Predicate<Client> needsLogin) {
        this.needsLogin = needsLogin;
        limits = config.setting(
                        "client-output-buffer-limit",
                        new LimitsType(),
                        "normal 0 0 0 replica 256mb 64mb 60 pubsub 32mb 8mb 60")
                .describedAs("A client is closed when its unsent output reaches the hard limit, or stays at the soft"
                        + " limit for the seconds; 0 for no limit.");
    }

    public boolean exceedsHardLimit(Client client) {
        return client.reply().isOverflowed() || client.countedOutputBytes() > allowedBytes(client);
    }

    /** Also starts or stops the client's time above the limit. */
    public boolean exceedsSoftLimit(Client client, long nowMillis) {
        Limit limit = limitOf(client);
        if (limit.softBytes() == 0 || client.countedOutputBytes() < limit.softBytes()) {
            client.overSoftLimitSinceMillis = NEVER;
            return false;
        }
        client.overSoftLimitSinceMillis = Math.min(client.overSoftLimitSinceMillis, nowMillis);
        return nowMillis - client.overSoftLimitSinceMillis > TimeUnit.SECONDS.toMillis(limit.softSeconds());
    }

    long allowedBytes(Client client) {
        long hardBytes = limitOf(client).hardBytes();
        long ceiling = needsLogin.test(client) ? MAX_BYTES_BEFORE_LOGIN : MAX_BYTES;
        return hardBytes == 0 ? ceiling : Math.min(Math.max(hardBytes - 1, FREE_BYTES), ceiling);
    }

    private Limit limitOf(Client client) {
        ClientType type = ClientType.of(client);
        return limits.get().get(type == ClientType.MASTER ? ClientType.NORMAL : type);
    }

    /** A value may name only some of the classes; the others keep their limits. */
    private static final class LimitsType implements SettingType<Map<ClientType, Limit>> {
        @Override
        public Map<ClientType, Limit> parse(List<String> given) {
            List<String> words = SettingTypes.words().parse(given);
            if (words.size() % 4 != 0) {
                throw new ConfigException("Wrong number of arguments in buffer limit configuration.");
            }
            Map<ClientType, Limit> parsed = new EnumMap<>(ClientType.class);
            for (int i = 0; i < words.size(); i += 4) {
                ClientType type = ClientType.named(words.get(i))
                        .filter(named -> named != ClientType.MASTER)
                        .orElseThrow(() ->
                                new ConfigException("Invalid client class specified in buffer limit configuration."));
                parsed.put(type, parseLimit(words.subList(i + 1, i + 4)));
            }
            return parsed;
        }

        private static Limit parseLimit(List<String> words) {
            try {
                return new Limit(
                        SettingTypes.parseMemory(words.get(0)),
                        SettingTypes.parseMemory(words.get(1)),
                        SettingTypes.integer(0, Long.MAX_VALUE).parse(words.subList(2, 3)));
            } catch (ConfigException e) {
                throw new ConfigException(
                        "Error in hard, soft or soft_seconds setting in buffer limit configuration.", e);
            }
        }

        @Override
        public Map<ClientType, Limit> amend(Map<ClientType, Limit> present, Map<ClientType, Limit> given) {
            Map<ClientType, Limit> amended = new EnumMap<>(present);
            amended.putAll(given);
            return amended;
        }

        @Override
        public String format(Map<ClientType, Limit> value) {
            StringJoiner text = new StringJoiner(" ");
            value.forEach((type, limit) -> text.add(
                            type == ClientType.REPLICA ? "slave" : type.name().toLowerCase(Locale.ROOT))
                    .add(limit.hardBytes() + " " + limit.softBytes() + " " + limit.softSeconds()));
            return text.toString();
        }

        @Override
        public boolean hasWords() {
            return true;
        }

        @Override
        public String syntax() {
            return "groups of class, hard bytes, soft bytes, seconds";
        }
    }
}

package io.aeredis.server.feature.limits;

import io.aeredis.server.client.Client;
import io.aeredis.server.client.ClientFlag;
import io.aeredis.server.client.ClientListener;
import io.aeredis.server.client.ClientSlot;
import io.aeredis.server.client.ClientType;
import io.aeredis.server.client.Clients;
import io.aeredis.server.config.Config;
import io.aeredis.server.config.ConfigException;
import io.aeredis.server.config.Setting;
import io.aeredis.server.config.SettingType;
import io.aeredis.server.config.SettingTypes;
import io.aeredis.server.info.Counter;
import io.aeredis.server.log.Log;
import io.aeredis.server.spi.FeatureContext;
import io.aeredis.server.spi.Lifecycle;
import java.util.Comparator;
import java.util.List;

/** Closes the largest clients while all together take more than {@code maxmemory-clients}. */
final class ClientEviction implements ClientListener {
    /** Below this, an ordinary request could get its client evicted. */
    private static final long MIN_LIMIT_BYTES = 128 * 1024;

    /** Bytes, or a percentage of {@code maxmemory}. */
    private record Share(long amount, boolean isPercent) {
        static Share parse(String word) {
            if (word.matches("\\d{1,9}%")) {
                long percent = Long.parseLong(word.substring(0, word.length() - 1));
                if (percent > 100) {
                    throw new ConfigException("percentage argument must be less or equal to 100");
                }
                return new Share(percent, percent > 0);
            }
            try {
                return new Share(SettingTypes.parseMemory(word), false);
            } catch (ConfigException e) {
                throw new ConfigException("argument must be a memory or percent value", e);
            }
        }

        String text() {
            return amount + (isPercent ? "%" : "");
        }
    }

    /** What a client has added to the total. */
    private static final class Account {
        long bytes;
    }

    private final Clients clients;
    private final Config config;
    private final Log log;
    private final Counter evicted;
    private final Setting<Share> share;
    private final ClientSlot<Account> accounts;
    private long limitBytes;
    private long totalBytes;

    ClientEviction(FeatureContext context) {
        clients = context.clients();
        config = context.config();
        log = context.log();
        evicted = context.info().counter("evicted_clients");
        accounts = clients.newSlot(Account.class);
        share = config.setting(
                        "maxmemory-clients",
                        SettingType.ofWord("bytes, or a percentage", Share::parse, Share::text),
                        "0")
                .describedAs("The memory that all clients together may take before the largest are closed; 0 for no"
                        + " limit. A percentage is one of maxmemory.")
                .onChange(unused -> configure());
        context.lifecycle().onStart(Lifecycle.Phase.CONFIGURE, () -> {
            config.find("maxmemory").ifPresent(setting -> setting.onChange(unused -> configure()));
            configure();
        });
    }

    @Override
    public void reset(Client client) {
        client.set(ClientFlag.NO_EVICT, false);
        if (accounts.get(client) != null) {
            recount(client);
        }
    }

    /** Evicts nobody yet: the change may still be undone, and the client that made it is looked at next. */
    private void configure() {
        long bytes = share.get().amount();
        if (share.get().isPercent()) {
            long maxMemory = config.find("maxmemory")
                    .map(Setting::text)
                    .map(SettingTypes::parseMemory)
                    .orElse(0L);
            bytes = (long) (maxMemory / 100.0 * (double) bytes);
        }
        limitBytes = Math.max(bytes, MIN_LIMIT_BYTES);
        clients.setMemoryWatcher(bytes == 0 ? null : this::check);
        if (bytes > 0) {
            clients.all().forEach(this::recount);
        }
    }

    private void recount(Client client) {
        Account account = accounts.getOrCreate(client, Account::new);
        long bytes = isCounted(client) ? client.memoryBytes() : 0;
        totalBytes += bytes - account.bytes;
        account.bytes = bytes;
    }

    private void check(Client changed) {
        recount(changed);
        if (totalBytes <= limitBytes) {
            return;
        }
        // Some may have been counted in the middle of a request, with a buffer that they have since given back.
        clients.all().forEach(this::recount);
        List<Client> largestFirst = clients.all().stream()
                .filter(client ->
                        isCounted(client) && !client.is(ClientFlag.NO_EVICT) && !client.is(ClientFlag.EXECUTING))
                .filter(client -> client.memoryBytes() > 0)
                .sorted(Comparator.comparingLong(Client::memoryBytes).reversed())
                .toList();
        for (int i = 0; i < largestFirst.size() && totalBytes > limitBytes; i++) {
            log.notice("Evicting client: " + clients.describe(largestFirst.get(i)));
            evicted.increment();
            clients.close(largestFirst.get(i));
        }
    }

    private static boolean isCounted(Client client) {
        ClientType type = ClientType.of(client);
        return !client.is(ClientFlag.CLOSED) && (type == ClientType.NORMAL || type == ClientType.PUBSUB);
    }
}

package io.aeredis.server.feature.persistence;

import io.aeredis.ds.Entry;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.persist.SnapshotEncoder;
import io.aeredis.persist.SnapshotFormat;
import io.aeredis.server.config.Config;
import io.aeredis.server.config.ConfigException;
import io.aeredis.server.config.Setting;
import io.aeredis.server.config.SettingType;
import io.aeredis.server.config.SettingTypes;
import io.aeredis.server.config.Utf8;
import io.aeredis.server.info.Version;
import io.aeredis.server.keyspace.Keyspace;
import io.aeredis.server.spi.FeatureContext;
import io.aeredis.server.spi.FunctionLibraries;
import io.aeredis.server.spi.Payloads;
import io.aeredis.server.spi.Persistence;
import io.aeredis.server.spi.Providers;
import io.aeredis.server.spi.Services;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** The snapshot format, with the settings that say how it is written. */
final class SnapshotFiles implements Payloads {
    private static final String FORMAT = "rdb";
    private static final String AUTOMATIC = "auto";

    private final SnapshotFormat format = Providers.named(SnapshotFormat.class, SnapshotFormat::name, FORMAT);
    private final Services services;

    private final Keyspace keyspace;
    private final Setting<String> version;
    private final Setting<Boolean> compresses;
    private final Setting<Boolean> checksums;

    SnapshotFiles(FeatureContext context) {
        keyspace = context.keyspace();
        services = context.services();
        Config config = context.config();
        version = config.setting("rdb-version", SettingTypes.oneOf(AUTOMATIC, "9", "10", "11", "12"), AUTOMATIC)
                .describedAs("The RDB version to write: 9 for Redis 5 and 6, 10 for 7.0. Auto is 11, or 12 if "
                        + "hash fields expire.");
        compresses = config.setting("rdbcompression", SettingTypes.yesNo(), "yes")
                .describedAs("Whether long strings in snapshots are compressed.");
        checksums = config.setting("rdbchecksum", SettingTypes.yesNo(), "yes")
                .immutable()
                .describedAs("Whether snapshots get a checksum.");
    }

    /** Returns the type of a setting that names a file inside a folder. */
    static SettingType<String> plainName(String setting, String what) {
        Function<String, String> parser = name -> {
            if (name.isEmpty()
                    || name.contains("/")
                    || name.contains("\\")
                    || name.contains("\0")
                    || name.matches("\\.\\.?")) {
                throw new ConfigException(
                        setting + (name.isEmpty() ? " can't be empty" : " can't be a path, just a " + what));
            }
            return SettingTypes.path().parse(List.of(name)).toString();
        };
        return SettingType.ofWord("name", parser, Utf8::toWire);
    }

    @Override
    public byte[] dump(Entry entry) throws IOException {
        return format.dump(entry, options(entry.hasExpiringFields()));
    }

    @Override
    public void restore(Slice payload, Entry draft) throws IOException {
        format.restore(payload, draft);
    }

    @Override
    public byte[] dumpLibraries(List<Slice> sources) throws IOException {
        return format.dumpLibraries(sources, options(false));
    }

    @Override
    public List<Slice> restoreLibraries(Slice payload) throws IOException {
        return format.restoreLibraries(payload);
    }

    SnapshotFormat format() {
        return format;
    }

    FunctionLibraries libraries() {
        return services.get(FunctionLibraries.class);
    }

    void clearLibraries() {
        libraries().add(List.of(), FunctionLibraries.Policy.FLUSH);
    }

    SnapshotFormat.Options options(boolean hasExpiringFields) {
        int number = version.get().equals(AUTOMATIC) ? 0 : Integer.parseInt(version.get());
        return new SnapshotFormat.Options(number, compresses.get(), checksums.get(), hasExpiringFields);
    }

    /** Returns an encoder for the data as it is now. */
    SnapshotEncoder newEncoder(boolean asLogBase, Optional<Persistence.Position> position) {
        Map<String, String> facts = new LinkedHashMap<>();
        facts.put("redis-ver", Version.REDIS);
        facts.put("aeredis-ver", Version.AEREDIS);
        facts.put("redis-bits", "64");
        facts.put("ctime", Long.toString(keyspace.now() / 1000));
        facts.put("used-mem", Long.toString(keyspace.storage().usedBytes()));
        position.ifPresent(known -> PositionFacts.record(known, facts));
        facts.put("aof-base", asLogBase ? "1" : "0");
        boolean hasExpiringFields = keyspace.databases().stream()
                .anyMatch(database -> database.table().withExpiringFieldsSize() > 0);
        SnapshotEncoder encoder =
                format.newEncoder(options(hasExpiringFields), facts, libraries().sources());
        encoder.recordUsage(keyspace.usage()::idleSecondsToSave, keyspace.usage()::frequencyToSave);
        return encoder;
    }
}

package io.aeredis.server.feature.geo;

import static io.aeredis.server.command.KeyFlag.ACCESS;
import static io.aeredis.server.command.KeyFlag.RO;
import static io.aeredis.server.command.KeyFlag.RW;
import static io.aeredis.server.command.KeyFlag.UPDATE;

import io.aeredis.ds.MemberValue;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.geo.Geohash;
import io.aeredis.ds.geo.Point;
import io.aeredis.ds.zset.SortedSetValue;
import io.aeredis.server.client.Reply;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.Effects;
import io.aeredis.server.command.Options;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.keyspace.EventClass;
import io.aeredis.server.keyspace.KeyEvent;
import java.util.Arrays;
import java.util.function.BiConsumer;

/** Commands that add places or look them up by name. */
final class PlaceCommands {
    private static final KeyEvent ZADD = EventClass.ZSET.event("zadd");
    private static final int WORDS_PER_PLACE = 3;

    private PlaceCommands() {}

    static void declare(CommandGroup commands) {
        commands.add("geoadd", -5, "key [NX|XX] [CH] longitude latitude member [longitude latitude member ...]")
                .write()
                .denyOom()
                .key(1, RW, UPDATE)
                .summary("Adds places to a sorted set, or moves them.")
                .runs(PlaceCommands::add);
        commands.add("geopos", -2, "key [member ...]")
                .readOnly()
                .key(1, RO, ACCESS)
                .summary("Returns the longitude and latitude of places.")
                .runs(call -> replyForEach(call, Coordinates::write));
        commands.add("geohash", -2, "key [member ...]")
                .readOnly()
                .key(1, RO, ACCESS)
                .summary("Returns the standard geohash texts of places.")
                .runs(call -> replyForEach(
                        call, (reply, point) -> reply.bulk(point == null ? null : Slice.of(Geohash.toText(point)))));
        commands.add("geodist", -4, "key member1 member2 [M|KM|FT|MI]")
                .readOnly()
                .key(1, RO, ACCESS)
                .summary("Returns the distance between two places.")
                .runs(PlaceCommands::distance);
    }

    private static void add(Call call) {
        Options options = call.options(2);
        boolean onlyNew = false;
        boolean onlyExisting = false;
        boolean countUpdates = false;
        for (int read = 0; read != options.position(); ) {
            read = options.position();
            onlyNew |= options.accept("NX");
            onlyExisting |= options.accept("XX");
            countUpdates |= options.accept("CH");
        }
        if (!options.hasNext() || options.remaining() % WORDS_PER_PLACE != 0 || (onlyNew && onlyExisting)) {
            throw ReplyError.syntax();
        }
        int first = options.position();
        long[] hashes = new long[options.remaining() / WORDS_PER_PLACE];
        Arrays.setAll(hashes, place -> Geohash.encode(Coordinates.read(call.args(), first + place * WORDS_PER_PLACE)));
        SortedSetValue set =
                onlyExisting ? call.write(1, SortedSetValue.class) : call.writeOrCreate(1, SortedSetValue.class);
        long sizeBefore = MemberValue.sizeOf(set);
        long changed = set == null ? 0 : put(call, set, hashes, onlyNew, onlyExisting);
        call.reply().integer(countUpdates ? changed : MemberValue.sizeOf(set) - sizeBefore);
    }

    /** Returns how many places were added or moved. They propagate as ZADD, so that a replica gets the same scores. */
    private static long put(Call call, SortedSetValue set, long[] hashes, boolean onlyNew, boolean onlyExisting) {
        set.expect(hashes.length);
        int first = call.argCount() - hashes.length * WORDS_PER_PLACE;
        long changed = 0;
        for (int place = 0; place < hashes.length; place++) {
            Slice member = memberOf(call, first, place);
            double score = (double) hashes[place];
            boolean allowed = !(onlyNew || onlyExisting) || Double.isNaN(set.score(member)) == onlyNew;
            changed += allowed && set.put(member, score) != score ? 1 : 0;
        }
        if (changed > 0) {
            Effects zadd = call.propagate("ZADD").add(call.args(), 1, first);
            for (int place = 0; place < hashes.length; place++) {
                zadd.add(hashes[place]).add(memberOf(call, first, place));
            }
            call.changed(set, ZADD, changed);
        }
        return changed;
    }

    private static Slice memberOf(Call call, int first, int place) {
        return call.arg(first + place * WORDS_PER_PLACE + 2);
    }

    private static void replyForEach(Call call, BiConsumer<Reply, Point> writer) {
        SortedSetValue set = call.read(1, SortedSetValue.class);
        call.reply().array(call.argCount() - 2);
        for (int i = 2; i < call.argCount(); i++) {
            writer.accept(call.reply(), Coordinates.of(set, call.arg(i)));
        }
    }

    private static void distance(Call call) {
        call.options(5).expectEnd();
        Unit unit = call.argCount() == 5 ? Unit.read(call.arg(4)) : Unit.M;
        SortedSetValue set = call.read(1, SortedSetValue.class);
        Point from = Coordinates.of(set, call.arg(2));
        Point to = Coordinates.of(set, call.arg(3));
        if (from == null || to == null) {
            call.reply().nil();
        } else {
            call.reply().bulk(unit.spell(from.metersTo(to)));
        }
    }
}

package io.aeredis.server.feature.geo;

import static io.aeredis.server.command.KeyFlag.ACCESS;
import static io.aeredis.server.command.KeyFlag.OW;
import static io.aeredis.server.command.KeyFlag.RO;
import static io.aeredis.server.command.KeyFlag.UPDATE;

import io.aeredis.ds.zset.SortedSetValue;
import io.aeredis.server.command.Arguments;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.CommandGroup;
import io.aeredis.server.command.KeySpec;
import io.aeredis.server.command.Options;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.keyspace.EventClass;
import io.aeredis.server.keyspace.KeyEvent;
import java.util.function.IntConsumer;

/** GEOSEARCH, and the older GEORADIUS commands, which give the area by position and the destination by option. */
final class SearchCommands {
    private static final KeyEvent GEOSEARCHSTORE = EventClass.ZSET.event("geosearchstore");
    private static final KeyEvent GEORADIUSSTORE = EventClass.ZSET.event("georadiusstore");
    private static final String UNIT = " <M | KM | FT | MI>";
    private static final String AREA = " <FROMMEMBER member | FROMLONLAT longitude latitude> <BYRADIUS radius" + UNIT
            + " | BYBOX width height" + UNIT + ">";
    private static final String SELECTION = " [ASC|DESC] [COUNT count [ANY]]";
    private static final String DETAILS = " [WITHCOORD] [WITHDIST] [WITHHASH]";
    private static final int NO_DESTINATION = 0;

    private SearchCommands() {}

    static void declare(CommandGroup commands) {
        commands.add("geosearch", -7, "key" + AREA + SELECTION + DETAILS)
                .readOnly()
                .key(1, RO, ACCESS)
                .summary("Returns the places within a circle or a box.")
                .runs(call -> search(call, false));
        commands.add("geosearchstore", -8, "destination source" + AREA + SELECTION + " [STOREDIST]")
                .write()
                .denyOom()
                .key(1, OW, UPDATE)
                .key(2, RO, ACCESS)
                .summary("Stores the places within a circle or a box, or their distances.")
                .runs(call -> search(call, true));
        declareRadius(commands, "georadius", false);
        declareRadius(commands, "georadiusbymember", true);
    }

    private static void declareRadius(CommandGroup commands, String name, boolean atMember) {
        int firstOption = atMember ? 5 : 6;
        String syntax = (atMember ? "key member" : "key longitude latitude") + " radius" + UNIT + DETAILS + SELECTION;
        String places = "the places within a distance of " + (atMember ? "a member." : "a point.");
        KeySpec.Range oneKey = new KeySpec.Range(0, 1, 0);
        commands.add(name, -firstOption, syntax + " [STORE key|STOREDIST key]")
                .write()
                .denyOom()
                .key(1, RO, ACCESS)
                .keySpec(new KeySpec.AfterKeyword("STORE", firstOption), oneKey, OW, UPDATE)
                .refinedBy((request, keys) -> findDestinations(request, firstOption, "STORE", keys))
                .keySpec(new KeySpec.AfterKeyword("STOREDIST", firstOption), oneKey, OW, UPDATE)
                .refinedBy((request, keys) -> findDestinations(request, firstOption, "STOREDIST", keys))
                .summary("Returns or stores " + places)
                .runs(call -> searchRadius(call, atMember, true));
        commands.add(name + "_ro", -firstOption, syntax)
                .readOnly()
                .key(1, RO, ACCESS)
                .summary("Returns " + places)
                .runs(call -> searchRadius(call, atMember, false));
    }

    private static void search(Call call, boolean stores) {
        int keyIndex = stores ? 2 : 1;
        SearchArea area = new SearchArea(call.args(), call.read(keyIndex, SortedSetValue.class));
        SearchResults results = new SearchResults(call, area);
        boolean byDistance = false;
        for (Options options = call.options(keyIndex + 1); options.hasNext(); ) {
            if (stores && options.accept("STOREDIST")) {
                byDistance = true;
            } else if (!results.readOption(options) && !area.readOption(options)) {
                throw ReplyError.syntax();
            }
        }
        if (stores) {
            results.checkStorable("GEOSEARCHSTORE");
            area.checkComplete();
            results.store(1, byDistance, GEOSEARCHSTORE);
        } else {
            area.checkComplete();
            results.reply();
        }
    }

    private static void searchRadius(Call call, boolean atMember, boolean mayStore) {
        SearchArea area = new SearchArea(call.args(), call.read(1, SortedSetValue.class));
        Options options = call.options(2);
        if (atMember) {
            area.readCircleAtMember(options);
        } else {
            area.readCircleAtCoordinates(options);
        }
        SearchResults results = new SearchResults(call, area);
        int destination = NO_DESTINATION;
        boolean byDistance = false;
        while (options.hasNext()) {
            if (results.readOption(options)) {
                continue;
            }
            if (!mayStore) {
                throw ReplyError.syntax();
            }
            byDistance = options.nextChoice("STOREDIST", "STORE");
            destination = options.nextIndex();
        }
        if (destination == NO_DESTINATION) {
            results.reply();
        } else {
            results.checkStorable("STORE option in GEORADIUS");
            results.store(destination, byDistance, GEORADIUSSTORE);
        }
    }

    /** An option may be repeated, and a key may be spelled like one. */
    private static void findDestinations(Arguments request, int firstOption, String option, IntConsumer keys) {
        int at = firstOption;
        while (at < request.count() - 1) {
            if (request.get(at).is(option)) {
                keys.accept(at + 1);
            }
            at += request.get(at).is("STORE") || request.get(at).is("STOREDIST") ? 2 : 1;
        }
    }
}

package io.aeredis.persist.rdb;

import io.aeredis.ds.Entry;
import io.aeredis.ds.Storage;
import io.aeredis.ds.Value;
import io.aeredis.ds.bytes.ByteRegion;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.list.End;
import io.aeredis.ds.list.ListValue;
import io.aeredis.ds.pack.Listpack;
import io.aeredis.ds.stream.StreamValue;
import io.aeredis.ds.string.StringValue;
import java.io.IOException;

/** Reads values of any layout into drafts. They take the encodings that the thresholds of the storage give. */
final class ValueReader {
    private static final int LONG_STRING_BYTES = 256;

    private final RdbInput in;
    private final Draft draft;
    private final Storage storage;
    private final Packs packs;
    private final MemberReader members;

    ValueReader(RdbInput in, Entry entry) {
        this.in = in;
        this.draft = new Draft(entry);
        this.storage = entry.storage();
        this.packs = new Packs(in);
        this.members = new MemberReader(in, draft);
    }

    /** Points the entry at a new draft. There is none after a failure, or an empty collection, which gives false. */
    boolean read(Layout layout, Slice key, long expiresAt) throws IOException {
        draft.start(key, expiresAt);
        boolean kept = false;
        try {
            kept = !readValue(layout).shouldVanish();
            return kept;
        } finally {
            if (!kept) {
                draft.abandon();
            }
        }
    }

    private Value readValue(Layout layout) throws IOException {
        return switch (layout) {
            case STRING -> string();
            case LIST -> listOfElements();
            case LIST_ZIPLIST -> listOf(packs.ziplist().listpack());
            case LIST_OF_ZIPLISTS, LIST_OF_NODES -> listOfNodes(layout);
            case SET -> members.set();
            case SET_INTSET -> members.intset();
            case SET_LISTPACK -> members.set(packs.listpack());
            case ZSET, ZSET_TEXT_SCORES -> members.sortedSet(layout);
            case ZSET_ZIPLIST -> members.sortedSet(packs.ziplist());
            case ZSET_LISTPACK -> members.sortedSet(packs.listpack());
            case HASH, HASH_EXPIRING, HASH_EXPIRING_PRERELEASE -> members.hash(layout);
            case HASH_ZIPMAP -> members.hashByFields(packs.zipmap().listpack(), false);
            case HASH_ZIPLIST -> members.hash(packs.ziplist(), false);
            case HASH_LISTPACK -> members.hash(packs.listpack(), false);
            case HASH_LISTPACK_EXPIRING_PRERELEASE -> members.hash(packs.listpack(), true);
            case HASH_LISTPACK_EXPIRING -> {
                // The earliest expiry, which the fields give as well.
                in.fixed(Long.BYTES);
                yield members.hash(packs.listpack(), true);
            }
            case STREAM, STREAM_WITH_COUNTERS, STREAM_WITH_ACTIVITY ->
                new StreamReader(in, layout, draft.empty(StreamValue.class)).read(packs);
            case MODULE -> ModuleValues.read(in, draft, storage);
            case MODULE_PRERELEASE -> throw ModuleValues.refusal(in.number());
        };
    }

    private StringValue string() throws IOException {
        int length = in.startString();
        StringValue string = draft.sized(StringValue.class, length);
        if (length < LONG_STRING_BYTES) {
            string.set(in.finishString());
        } else {
            ByteRegion content = string.edit(length);
            in.finishString(content.array(), content.offset());
        }
        return string;
    }

    private ListValue listOfElements() throws IOException {
        ListValue list = draft.empty(ListValue.class);
        for (long left = in.count(); left > 0; left--) {
            list.push(End.RIGHT, in.string());
        }
        return list;
    }

    private ListValue listOf(Listpack elements) {
        ListValue list = draft.empty(ListValue.class);
        Slice element = new Slice();
        for (int at = elements.first(); at != Listpack.NONE; at = elements.next(at)) {
            list.push(End.RIGHT, elements.get(at, element));
        }
        return list;
    }

    private ListValue listOfNodes(Layout layout) throws IOException {
        ListValue list = draft.empty(ListValue.class);
        for (long left = in.count(); left > 0; left--) {
            if (layout == Layout.LIST_OF_ZIPLISTS) {
                list.appendListpack(packs.ziplist().bytes());
                continue;
            }
            long kind = in.number();
            if (kind == Layout.PACKED_NODE) {
                list.appendListpack(packs.listpack().bytes());
            } else if (kind == Layout.PLAIN_NODE) {
                list.push(End.RIGHT, plainNode());
            } else {
                throw new IOException("unknown kind of list node " + kind);
            }
        }
        return list;
    }

    private Slice plainNode() throws IOException {
        Slice element = in.string();
        if (element.isEmpty()) {
            throw new IOException("a list node is empty");
        }
        return element;
    }
}

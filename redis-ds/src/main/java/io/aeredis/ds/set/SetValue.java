package io.aeredis.ds.set;

import io.aeredis.ds.Encoding;
import io.aeredis.ds.Entry;
import io.aeredis.ds.Limit;
import io.aeredis.ds.MemberValue;
import io.aeredis.ds.Value;
import io.aeredis.ds.ValueType;
import io.aeredis.ds.bytes.Sds;
import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.element.ElementTable;
import io.aeredis.ds.number.Longs;
import io.aeredis.ds.pack.Intset;
import io.aeredis.ds.pack.Listpack;
import java.util.function.Consumer;
import java.util.random.RandomGenerator;

/** A set of strings: an intset while it holds few integers, a listpack while it is small, and then a hash table. */
public final class SetValue extends MemberValue {
    /** The provider of this type. */
    public static final class Type implements ValueType {
        @Override
        public String name() {
            return "set";
        }

        @Override
        public Class<SetValue> viewClass() {
            return SetValue.class;
        }

        @Override
        public Value newView(Entry entry) {
            return new SetValue(entry);
        }
    }

    private static final int MAX_INTSET_ENTRIES = Listpack.MAX_BYTES / Long.BYTES;

    private final Intset intset;
    private final Listpack listpack;
    private final Slice picked = new Slice();
    private final Slice nothing = new Slice();

    private SetValue(Entry entry) {
        super(entry);
        intset = new Intset(entry.payload());
        listpack = new Listpack().wrap(entry.payload());
    }

    @Override
    public long size() {
        return switch (entry.encoding()) {
            case INTSET -> intset.size();
            case LISTPACK -> listpack.size();
            default -> table().size();
        };
    }

    public boolean contains(Slice member) {
        return switch (entry.encoding()) {
            case INTSET -> Longs.isInteger(member) && intset.contains(Longs.parse(member));
            case LISTPACK -> listpack.find(listpack.first(), member, 1) != Listpack.NONE;
            default -> table().get(member) != null;
        };
    }

    /** Returns true if the member is new. */
    public boolean add(Slice member) {
        if (entry.encoding() == Encoding.INTSET && Longs.isInteger(member)) {
            boolean added = intset.add(Longs.parse(member));
            if (added && intset.size() > Math.min(limit(Limit.SET_MAX_INTSET_ENTRIES), MAX_INTSET_ENTRIES)) {
                convertToTable();
            }
            return added;
        }
        if (entry.isLarge()) {
            return table().put(member, nothing);
        }
        if (contains(member)) {
            return false;
        }
        if (!fitsListpackWith(member)) {
            convertToTable();
            return table().put(member, nothing);
        }
        if (entry.encoding() == Encoding.INTSET) {
            convertToListpack();
        }
        listpack.append(member);
        return true;
    }

    /** Skips the small encodings if this many members, the first of them given, are about to be added. */
    public void expect(long count, Slice first) {
        boolean integers = entry.encoding() == Encoding.INTSET && (size() > 0 || Longs.isInteger(first));
        if (!entry.isLarge()
                && count > limit(integers ? Limit.SET_MAX_INTSET_ENTRIES : Limit.SET_MAX_LISTPACK_ENTRIES)) {
            convertToTable();
        }
    }

    public boolean remove(Slice member) {
        return switch (entry.encoding()) {
            case INTSET -> Longs.isInteger(member) && intset.remove(Longs.parse(member));
            case LISTPACK -> {
                int at = listpack.find(listpack.first(), member, 1);
                if (at != Listpack.NONE) {
                    listpack.delete(at, 1);
                }
                yield at != Listpack.NONE;
            }
            default -> table().remove(member);
        };
    }

    @Override
    public void forEachMember(Consumer<Slice> visitor) {
        Slice member = new Slice();
        switch (entry.encoding()) {
            case INTSET -> {
                for (int i = 0; i < intset.size(); i++) {
                    visitor.accept(member.wrapDecimal(intset.get(i)));
                }
            }
            case LISTPACK -> {
                for (int at = listpack.first(); at != Listpack.NONE; at = listpack.next(at)) {
                    visitor.accept(listpack.get(at, member));
                }
            }
            default -> table().forEach((name, unused) -> visitor.accept(name));
        }
    }

    /** Visits the members at a SCAN cursor and returns the next one. A small set is visited whole. */
    public long scan(long cursor, Consumer<Slice> visitor) {
        if (entry.isLarge()) {
            return table().scan(cursor, (name, unused) -> visitor.accept(name));
        }
        forEachMember(visitor);
        return 0;
    }

    @Override
    public Slice randomMember() {
        RandomGenerator random = entry.storage().random();
        return switch (entry.encoding()) {
            case INTSET -> picked.wrapDecimal(intset.get(random.nextInt(intset.size())));
            case LISTPACK -> listpack.get(listpack.seek(random.nextInt(listpack.size())), picked);
            default -> table().randomName();
        };
    }

    @Override
    public String describeStructure() {
        return entry.isLarge() ? table().describe() : "";
    }

    @Override
    protected void initialize() {
        intset.initialize();
        entry.setEncoding(Encoding.INTSET);
    }

    private boolean fitsListpackWith(Slice member) {
        int longest = member.length();
        if (entry.encoding() == Encoding.INTSET && intset.size() > 0) {
            longest = Math.max(longest, picked.wrapDecimal(intset.get(0)).length());
            longest = Math.max(
                    longest, picked.wrapDecimal(intset.get(intset.size() - 1)).length());
        }
        return size() < limit(Limit.SET_MAX_LISTPACK_ENTRIES)
                && longest <= limit(Limit.SET_MAX_LISTPACK_VALUE)
                && member.length() < Listpack.MAX_BYTES - entry.payload().length();
    }

    private void convertToListpack() {
        Sds packed = new Sds();
        forEachMember(new Listpack().initialize(packed)::append);
        entry.setPacked(Encoding.LISTPACK, packed.view());
    }

    private void convertToTable() {
        ElementTable table = new ElementTable(entry.storage());
        forEachMember(member -> table.put(member, nothing));
        entry.setLarge(Encoding.HASHTABLE, table);
    }

    private ElementTable table() {
        return (ElementTable) entry.large();
    }

    private long limit(Limit limit) {
        return entry.storage().limit(limit);
    }
}

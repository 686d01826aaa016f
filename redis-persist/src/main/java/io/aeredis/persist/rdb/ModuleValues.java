package io.aeredis.persist.rdb;

import io.aeredis.ds.Entry;
import io.aeredis.ds.ModuleType;
import io.aeredis.ds.ModuleValue;
import io.aeredis.ds.Storage;
import io.aeredis.ds.Value;
import io.aeredis.ds.bytes.Slice;
import java.io.IOException;

/** Values of modules' types: an id, and one string among the fields that the format has for modules. */
final class ModuleValues {
    /** An id is the type's name, at six bits a letter, and then ten bits of version. */
    private static final String ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_";

    private static final int LETTER_BITS = 6;
    private static final int VERSION_BITS = 10;
    private static final int STRING_FIELD = 5;
    private static final int END_OF_FIELDS = 0;

    private ModuleValues() {}

    static IOException refusal(long id) {
        return new IOException("can't handle data of the Redis module type '" + nameIn(id) + "'");
    }

    static Steps write(RdbOutput out, Entry entry) {
        ModuleType type = (ModuleType) entry.type();
        long id = type.name().chars().mapToLong(ALPHABET::indexOf).reduce(0, (high, low) -> high << LETTER_BITS | low);
        out.number(id << VERSION_BITS | type.version());
        out.number(STRING_FIELD);
        out.string(entry.payload().view(new Slice()));
        return () -> {
            out.number(END_OF_FIELDS);
            return false;
        };
    }

    static Value read(RdbInput in, Draft draft, Storage storage) throws IOException {
        long id = in.number();
        if (!(storage.typeNamed(nameIn(id)).orElse(null) instanceof ModuleType type) || in.number() != STRING_FIELD) {
            throw refusal(id);
        }
        ModuleValue value = draft.empty(type.viewClass());
        value.bytes().set(type.accept((int) id & ModuleType.MAX_VERSION, in.string()));
        if (in.number() != END_OF_FIELDS) {
            throw refusal(id);
        }
        return value;
    }

    private static String nameIn(long id) {
        StringBuilder name = new StringBuilder();
        for (int i = 1; i <= ModuleType.NAME_LENGTH; i++) {
            name.append(ALPHABET.charAt((int) (id >>> (Long.SIZE - LETTER_BITS * i)) & (ALPHABET.length() - 1)));
        }
        return name.toString();
    }
}

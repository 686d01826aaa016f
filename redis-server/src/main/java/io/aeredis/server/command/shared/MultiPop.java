package io.aeredis.server.command.shared;

import io.aeredis.server.command.Call;
import io.aeredis.server.command.Options;

/**
 * The arguments of LMPOP, ZMPOP and their blocking twins.
 *
 * @param keysEnd the index after the last key
 * @param fromFirstEnd whether the request names the first of the two ends
 */
public record MultiPop(int firstKey, int keysEnd, boolean fromFirstEnd, long count) {
    public static MultiPop read(Call call, int keyCountIndex, String firstEnd, String secondEnd) {
        long keyCount = call.args().integer(keyCountIndex, 1, Long.MAX_VALUE, "numkeys should be greater than 0");
        int keysEnd = keyCountIndex + 1 + (int) Math.min(keyCount, call.argCount());
        Options options = call.options(keysEnd);
        boolean fromFirstEnd = options.nextChoice(firstEnd, secondEnd);
        long count = options.accept("COUNT", 1)
                ? call.args().integer(options.nextIndex(), 1, Long.MAX_VALUE, "count should be greater than 0")
                : 1;
        options.expectEnd();
        return new MultiPop(keyCountIndex + 1, keysEnd, fromFirstEnd, count);
    }
}

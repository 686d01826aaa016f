package io.aeredis.server.feature.acl;

import io.aeredis.server.command.Arguments;
import io.aeredis.server.command.Command;
import io.aeredis.server.command.KeyFlag;
import io.aeredis.server.command.KeySpec;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.IntConsumer;

/** The keys of one request, and the access that each needs. It is reused, so that a check allocates nothing. */
final class RequestKeys implements IntConsumer {
    static final int READ = 1;
    static final int WRITE = 2;

    private static final int KEPT_CAPACITY = 64;

    private int[] positions = new int[KEPT_CAPACITY];
    private int[] needs = new int[KEPT_CAPACITY];
    private int count;
    private int currentNeed;

    /** Where the arguments cannot be right, some keys may be missing; the command then fails before it uses any. */
    void find(Command command, Arguments request) {
        count = 0;
        if (positions.length > KEPT_CAPACITY) {
            resize(KEPT_CAPACITY);
        }
        List<KeySpec> specs = command.keySpecs();
        for (int i = 0; i < specs.size(); i++) {
            Set<KeyFlag> use = specs.get(i).flagsFor(request);
            if (!use.contains(KeyFlag.NOT_KEY)) {
                boolean writes =
                        use.contains(KeyFlag.INSERT) || use.contains(KeyFlag.UPDATE) || use.contains(KeyFlag.DELETE);
                currentNeed = (use.contains(KeyFlag.ACCESS) ? READ : 0) | (writes ? WRITE : 0);
                specs.get(i).findKeys(request, this);
            }
        }
    }

    @Override
    public void accept(int position) {
        if (count == positions.length) {
            resize(2 * count);
        }
        positions[count] = position;
        needs[count++] = currentNeed;
    }

    int count() {
        return count;
    }

    int position(int key) {
        return positions[key];
    }

    int need(int key) {
        return needs[key];
    }

    private void resize(int capacity) {
        positions = Arrays.copyOf(positions, capacity);
        needs = Arrays.copyOf(needs, capacity);
    }
}

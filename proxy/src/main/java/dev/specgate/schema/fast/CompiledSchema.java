package dev.specgate.schema.fast;

import dev.specgate.schema.fast.json.FastPathBailout;
import dev.specgate.schema.format.Swar;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A schema ready to check bytes. It is compiled at first use, so that a schema can refer to itself. */
final class CompiledSchema {
    static final CompiledSchema NEVER = new CompiledSchema(() -> Scanners.NONE);
    static final CompiledSchema UNSUPPORTED = new CompiledSchema(() -> Scanners.UNSUPPORTED);
    /** Any well-formed value. */
    static final CompiledSchema ANY = new CompiledSchemas().of(List.of(), null);

    private static final int TRUE = 't' | ('r' << 8) | ('u' << 16) | ('e' << 24);
    private static final int ALSE = 'a' | ('l' << 8) | ('s' << 16) | ('e' << 24);
    private static final int NULL = 'n' | ('u' << 8) | ('l' << 16) | ('l' << 24);

    private final Supplier<Scanners> compiler;
    /** Needs no lock: scanners are immutable, and a race only asks for them twice. */
    private @Nullable Shortcut compiled;

    CompiledSchema(Supplier<Scanners> compiler) {
        this.compiler = compiler;
    }

    /**
     * A scanner for each JSON type, null where the type is refused.
     *
     * @param branching if present, it gets each value that has no scanner. Null gets there only in {@link #UNSUPPORTED}.
     */
    record Scanners(
            boolean takesNull,
            boolean takesTrue,
            boolean takesFalse,
            @Nullable StringScanner strings,
            @Nullable NumberScanner numbers,
            @Nullable ArrayScanner arrays,
            @Nullable ObjectScanner objects,
            @Nullable BranchingCheck branching) {
        static final Scanners NONE = of(false, null);
        static final Scanners UNSUPPORTED = of(false, (scan, start, depth) -> {
            throw new FastPathBailout();
        });

        static Scanners of(boolean takesNull, @Nullable BranchingCheck branching) {
            return new Scanners(takesNull, false, false, null, null, null, null, branching);
        }

        /** Hands strings, booleans and the refused types to the other check. */
        Scanners leavingStringsTo(BranchingCheck other) {
            return equals(UNSUPPORTED)
                    ? this
                    : new Scanners(takesNull, false, false, null, numbers, arrays, objects, other);
        }

        int check(ScanState scan, int at, int depth) {
            byte first = scan.bytes[at];
            if (first == '"' && strings != null) {
                return strings.check(scan, at);
            } else if (first <= '9' && first >= '-' && numbers != null) {
                return numbers.check(scan, at);
            } else if (first == '{' && objects != null) {
                return objects.check(scan, at, depth);
            } else if (first == '[' && arrays != null) {
                return arrays.check(scan, at, depth);
            }
            return checkOther(scan, at, depth);
        }

        private int checkOther(ScanState scan, int at, int depth) {
            int word = (int) Swar.at(scan.bytes, at);
            if (word == NULL && takesNull) {
                return at + "null".length();
            } else if (branching != null && (word != NULL || equals(UNSUPPORTED))) {
                return scan.branch(branching, at, depth);
            } else if (word == TRUE && takesTrue) {
                return at + "true".length();
            }
            boolean isFalse = scan.bytes[at] == 'f' && (int) Swar.at(scan.bytes, at + 1) == ALSE;
            return isFalse && takesFalse ? at + "false".length() : scan.no(at);
        }
    }

    /** As {@link #check}. Long rows of decimals are common, and finding the method costs as much as one of them. */
    int checkItem(ScanState scan, int at, int depth) {
        return compiled instanceof DecimalShortcut decimal ? decimal.check(scan, at, depth) : check(scan, at, depth);
    }

    int check(ScanState scan, int at, int depth) {
        Shortcut shortcut = compiled;
        if (shortcut == null) {
            shortcut = Shortcut.to(compiler.get());
            compiled = shortcut;
        }
        return shortcut.check(scan, at, depth);
    }
}

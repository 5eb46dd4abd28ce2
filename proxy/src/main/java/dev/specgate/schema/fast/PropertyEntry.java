package dev.specgate.schema.fast;

import dev.specgate.schema.fast.json.EncodedKey;
import org.jspecify.annotations.Nullable;

/**
 * One listed property of an object, or all the unlisted ones that match the same patterns.
 *
 * @param bit marks it as seen; 0 if the 64 bits have run out, and a repeat is found by its hash instead
 * @param next the one that the spec lists after it, which senders mostly write after it too
 */
record PropertyEntry(
        CompiledSchema schema,
        long bit,
        boolean required,
        EncodedKey encodedKey,
        @Nullable PropertyEntry next) {
    static PropertyEntry unlisted(CompiledSchema schema) {
        return new PropertyEntry(schema, 0, false, EncodedKey.NONE, null);
    }

    PropertyEntry before(@Nullable PropertyEntry following) {
        return new PropertyEntry(schema, bit, required, encodedKey, following);
    }
}

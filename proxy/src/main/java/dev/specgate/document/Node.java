package dev.specgate.document;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A value and its place in a document. Asking for a member that is not there gives a node that does not {@link
 * #exists() exist} but can still be pointed at. Nodes are equal when they name the same place.
 */
public final class Node {
    private static final int CROWDED_COLUMN = 200;

    private final Document document;
    private final @Nullable Node parent;
    private final String key;
    private final JsonNode json;
    private final int hash;

    Node(Document document, @Nullable Node parent, String key, JsonNode json) {
        this.document = document;
        this.parent = parent;
        this.key = key;
        this.json = json;
        this.hash = parent == null ? System.identityHashCode(document) : parent.hash * 92821 + key.hashCode();
    }

    public Document document() {
        return document;
    }

    public @Nullable Node parent() {
        return parent;
    }

    /** The property name or array index under which the parent holds this value. */
    public String key() {
        return key;
    }

    public JsonNode json() {
        return json;
    }

    public boolean exists() {
        return !json.isMissingNode();
    }

    /** This place, as if nothing stood there. */
    public Node absent() {
        return new Node(document, parent, key, MissingNode.getInstance());
    }

    public boolean has(String name) {
        return json.has(name);
    }

    /** A property by name, or an item by its index written as text. */
    public Node get(String name) {
        return new Node(document, this, name, json.isArray() ? json.path(arrayIndex(name)) : json.path(name));
    }

    /** The properties of an object in the order written; none for any other value. */
    public List<Node> properties() {
        List<Node> properties = new ArrayList<>(json.size());
        json.properties().forEach(entry -> properties.add(new Node(document, this, entry.getKey(), entry.getValue())));
        return properties;
    }

    /** The items of an array; none for any other value. */
    public List<Node> items() {
        List<Node> items = new ArrayList<>(json.size());
        for (int i = 0; json.isArray() && i < json.size(); i++) {
            items.add(new Node(document, this, Integer.toString(i), json.get(i)));
        }
        return items;
    }

    /** The items of an array, or the properties of an object. */
    public List<Node> children() {
        return json.isArray() ? items() : properties();
    }

    /** The items of an array, or any other value as a list of one. */
    public List<Node> oneOrMany() {
        return json.isArray() ? items() : List.of(this);
    }

    /** A string, or a number or boolean as text, since YAML authors often leave those unquoted. */
    public @Nullable String text() {
        return json.isValueNode() && !json.isNull() ? json.asText() : null;
    }

    /** Follows an RFC 6901 pointer from here. */
    public Node at(String pointer) {
        Node node = this;
        for (String token : Pointers.split(pointer)) {
            node = node.get(token);
        }
        return node;
    }

    public String pointer() {
        return appendPointer(new StringBuilder()).toString();
    }

    private StringBuilder appendPointer(StringBuilder to) {
        return parent == null ? to : parent.appendPointer(to).append('/').append(Pointers.escape(key));
    }

    /** The JSONPath query that selects this place alone, as an overlay's target. */
    public String jsonPath() {
        if (parent == null) {
            return "$";
        } else if (parent.json.isArray()) {
            return parent.jsonPath() + "[" + key + "]";
        }
        return parent.jsonPath() + (key.matches("[A-Za-z_][A-Za-z0-9_]*") ? "." + key : "[" + quoted(key) + "]");
    }

    /** The text as a string of JSONPath. */
    public static String quoted(String text) {
        return "'" + Printable.line(text.replace("\\", "\\\\").replace("'", "\\'")) + "'";
    }

    /** Whether its line says too little of where it is, as in a minified file. */
    public boolean isOnCrowdedLine() {
        Position at = position();
        return at.line() == 1 || at.column() > CROWDED_COLUMN;
    }

    /** The place as a refusal names it, such as {@code common.yaml#/Id/minimum}. */
    public String location() {
        Node written = document.origin(this);
        return written.document.relativeName() + "#" + written.pointer();
    }

    /** The name, for findings, of the file that holds this value: an overlay's, if one added it. */
    public String file() {
        return document.origin(this).document.name();
    }

    /** Where this member starts or, if it is not there, the nearest one around it. */
    public Position position() {
        return document.origin(this).writtenPosition();
    }

    private Position writtenPosition() {
        if (parent == null) {
            return new Position(1, 1);
        }
        Position position = document.positions().of(parent.json, key);
        return position.known() ? position : parent.writtenPosition();
    }

    static int arrayIndex(String token) {
        boolean digits =
                !token.isEmpty() && token.length() < 10 && token.chars().allMatch(c -> c >= '0' && c <= '9');
        return digits ? Integer.parseInt(token) : -1;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Node node
                && hash == node.hash
                && document.equals(node.document)
                && key.equals(node.key)
                && Objects.equals(parent, node.parent);
    }

    @Override
    public int hashCode() {
        return hash;
    }

    @Override
    public String toString() {
        return location();
    }
}

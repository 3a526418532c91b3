/* Tecplot's ASCII format: ordered and finite-element zones, packed by point or by block.
 *
 * A row of the table is a node. If some variable is cell-centred a row is a cell instead, and the
 * nodal variables, such as x and y, are means over its corners. Several zones follow each other,
 * told apart by a column "zone", and by a column "time" if they have one. */
#include "case/csv_store.h"

#include "reports/system.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MAX_CORNERS = 8 };
enum { OWN = 0, PASSIVE = -1 };

typedef struct {
    csv_cell text; /* empty at the end of the file */
    int line;
} token;

typedef struct {
    int line;
    long size[3];         /* I, J and K; I is zero if the zone does not say */
    long nodes, elements; /* of a finite-element zone */
    int corners;          /* of an element; zero in an ordered zone */
    bool block, has_centred, centred[CSV_MAX_COLUMNS];
    csv_cell time;
    int source[CSV_MAX_COLUMNS]; /* of each variable: OWN, PASSIVE, or the zone that shares it */
    int own_variables;
    bool shares_elements;
} zone;

typedef struct {
    csv_table *table;
    csv_cursor cursor;
    token next;
    int variables, zones;
    bool has_times;
    int number;     /* of the zone, from 1 */
    int *first_row; /* in the table, of each zone so far */
    zone zone;
    token *values; /* of the zone as the file has them, and then the corners of its elements */
    long count;
    long first[CSV_MAX_COLUMNS]; /* in `values`, of each variable */
} reading;

/* ---- Tokens: words, quoted texts, groups in parentheses, and "=" ---- */

static void skip_gaps(csv_cursor *cursor) {
    for (; *cursor->at && strchr(" \t\n,#", *cursor->at); cursor->at++) {
        cursor->line += *cursor->at == '\n';
        if (*cursor->at == '#')
            cursor->at += strcspn(cursor->at, "\n") - 1;
    }
}

static const char *word_end(const char *at) {
    for (int depth = 0; *at && *at != '\n' && (depth > 0 || !strchr(" \t,=\"", *at)); at++)
        depth += (*at == '(' || *at == '[') - (*at == ')' || *at == ']');
    return at;
}

/* Returns the next token, and looks at the one after it. */
static token take(reading *in) {
    token taken = in->next;
    skip_gaps(&in->cursor);
    const char *start = in->cursor.at, *end = *start == '=' ? start + 1 : word_end(start);
    bool quoted = *start == '"' || *start == '\'';
    if (quoted) {
        end = start + 1 + strcspn(start + 1, *start == '"' ? "\"\n" : "'\n");
        in->cursor.at = end + (*end == *start);
        start++;
    } else {
        in->cursor.at = end;
    }
    in->next = (token){{start, (size_t)(end - start), quoted}, in->cursor.line};
    return taken;
}

static bool at_end(const reading *in) {
    return in->table->status || (!in->next.text.length && !in->next.text.quoted);
}

static bool is(token word, const char *keyword) {
    return word.text.length == strlen(keyword) &&
           strncasecmp(word.text.start, keyword, word.text.length) == 0;
}

static bool at_key(const reading *in) {
    return !in->next.text.quoted && in->cursor.at[strspn(in->cursor.at, " \t")] == '=';
}

static bool at_record(const reading *in) {
    static const char *const records[] = {"zone",         "text",           "geometry",
                                          "customlabels", "datasetauxdata", "varauxdata"};
    bool word = !in->next.text.quoted && isalpha((unsigned char)*in->next.text.start);
    for (size_t k = 0; word && k < sizeof records / sizeof *records; k++)
        if (is(in->next, records[k]))
            return true;
    return at_end(in) || at_key(in);
}

static bool at_number(const reading *in) {
    return !at_end(in) && !in->next.text.quoted && strchr("0123456789+-.", *in->next.text.start);
}

/* Takes "KEY = VALUE". */
static token take_value(reading *in) {
    take(in);
    take(in);
    return take(in);
}

/* ---- Headers ---- */

static void read_variables(reading *in) {
    csv_cell *names = report_allocate(CSV_MAX_COLUMNS, sizeof *names);
    int line = take(in).line;
    take(in);
    while (!at_record(in) && !at_number(in) && in->variables < CSV_MAX_COLUMNS - 2) {
        csv_cell name = take(in).text, *last = &names[in->variables > 0 ? in->variables - 1 : 0];
        if (in->variables > 0 && !name.quoted && !last->quoted && strchr("([", *name.start))
            last->length = (size_t)(name.start - last->start) + name.length; /* its unit */
        else
            names[in->variables++] = name;
    }
    if (in->variables == 0 || in->variables == CSV_MAX_COLUMNS - 2)
        csv_refuse(in->table, line, "VARIABLES must name from 1 to %d columns",
                   CSV_MAX_COLUMNS - 3);
    in->table->columns = in->variables + (in->zones > 1) + in->has_times;
    csv_add_row(in->table, line);
    for (int j = 0; j < in->variables; j++)
        csv_set(in->table, j, (csv_cell){names[j].start, names[j].length, false});
    if (in->zones > 1)
        csv_set_text(in->table, in->variables, "zone");
    if (in->has_times)
        csv_set_text(in->table, in->table->columns - 1, "time");
    free(names);
}

static long read_count(reading *in, token value) {
    double count = csv_cell_value(value.text);
    if (count >= 1 && count <= CSV_MAX_CELLS && count == floor(count))
        return (long)count;
    csv_refuse(in->table, value.line, "'%.*s' is not a count from 1 to the limit of 20 million",
               csv_shown(value.text), value.text.start);
    return 1;
}

/* Marks the variables of "3" or "3-5", and returns what follows. */
static char *read_range(const reading *in, char *at, bool listed[CSV_MAX_COLUMNS]) {
    long low = strtol(at, &at, 10), high = low;
    at += strspn(at, " ");
    high = *at == '-' ? strtol(at + 1, &at, 10) : high;
    for (long j = low > 1 ? low : 1; j <= high && j <= in->variables; j++)
        listed[j - 1] = true;
    return at;
}

/* As "([3-5,7]=CELLCENTERED, [6]=NODAL)", or "(NODAL, NODAL, CELLCENTERED)". */
static void read_locations(reading *in, token value) {
    char *text = report_format("%.*s", (int)value.text.length, value.text.start), *at = text;
    bool listed[CSV_MAX_COLUMNS] = {false}, has_list = false;
    for (int position = 0; *at && position < in->variables;) {
        if (isdigit((unsigned char)*at)) {
            at = read_range(in, at, listed);
            has_list = true;
        } else if (isalpha((unsigned char)*at)) {
            listed[position] |= !has_list;
            position += !has_list;
            for (int j = 0; j < in->variables; j++) {
                in->zone.centred[j] |= listed[j] && tolower((unsigned char)*at) == 'c';
                in->zone.has_centred |= in->zone.centred[j];
                listed[j] = false;
            }
            at += strcspn(at, ", )");
        } else {
            at++;
        }
    }
    free(text);
}

/* As "([1,2]=1, [3])", or the older "(1,2)". A list without a zone has the source `usual`. */
static void read_sources(reading *in, token value, int usual) {
    char *text = report_format("%.*s]", (int)value.text.length, value.text.start);
    for (char *at = text; *at; at++) {
        bool listed[CSV_MAX_COLUMNS] = {false};
        while (*at != ']')
            at = isdigit((unsigned char)*at) ? read_range(in, at, listed) : at + 1;
        char *equals = at + 1 + strspn(at + 1, " ");
        long source = *equals == '=' ? strtol(equals + 1, &at, 10) : usual;
        if (usual != PASSIVE && (source < 1 || source >= in->number))
            csv_refuse(in->table, value.line, "a zone can share only an earlier zone's variables");
        for (int j = 0; j < in->variables && !in->table->status; j++)
            in->zone.source[j] = !listed[j]         ? in->zone.source[j]
                                 : usual == PASSIVE ? PASSIVE
                                                    : (int)source;
    }
    free(text);
}

static void read_element_type(reading *in, token value) {
    static const struct {
        const char *name, *old_name;
        int corners;
    } types[] = {{"ordered", "ordered", 0},           {"felineseg", "lineseg", 2},
                 {"fetriangle", "triangle", 3},       {"fequadrilateral", "quadrilateral", 4},
                 {"fetetrahedron", "tetrahedron", 4}, {"febrick", "brick", MAX_CORNERS}};
    for (size_t k = 0; k < sizeof types / sizeof *types; k++)
        if (is(value, types[k].name) || is(value, types[k].old_name)) {
            in->zone.corners = types[k].corners;
            return;
        }
    csv_refuse(in->table, value.line, "zones of the type '%.*s' are not read",
               csv_shown(value.text), value.text.start);
}

/* Titles, colours and the like change no number, and are passed over. */
static void read_zone_key(reading *in) {
    zone *z = &in->zone;
    token key = in->next, value = take_value(in);
    if (is(key, "i") || is(key, "j") || is(key, "k"))
        z->size[tolower((unsigned char)*key.text.start) - 'i'] = read_count(in, value);
    else if (is(key, "n") || is(key, "nodes"))
        z->nodes = read_count(in, value);
    else if (is(key, "e") || is(key, "elements"))
        z->elements = read_count(in, value);
    else if (is(key, "f") || is(key, "datapacking"))
        z->block = is(value, "block") || is(value, "feblock");
    else if (is(key, "et") || is(key, "zonetype"))
        read_element_type(in, value);
    else if (is(key, "varlocation"))
        read_locations(in, value);
    else if (is(key, "solutiontime"))
        z->time = value.text;
    else if (is(key, "varsharelist") || is(key, "d"))
        read_sources(in, value, in->number - 1);
    else if (is(key, "passivevarlist"))
        read_sources(in, value, PASSIVE);
    for (size_t i = 0; is(key, "d") && i < value.text.length; i++)
        z->shares_elements |=
            strncasecmp(value.text.start + i, "feconnect", strlen("feconnect")) == 0;
    z->shares_elements |= is(key, "connectivitysharezone");
}

static void read_zone_header(reading *in) {
    in->zone = (zone){.line = in->next.line, .size = {0, 1, 1}};
    if (is(in->next, "zone"))
        take(in);
    while (!at_end(in) && (at_key(in) || is(in->next, "auxdata"))) {
        if (at_key(in)) {
            read_zone_key(in);
        } else {
            take(in);
            take_value(in);
        }
    }
    zone *z = &in->zone;
    z->block |= z->has_centred;
    for (int j = 0; j < in->variables; j++) {
        z->own_variables += z->source[j] == OWN;
        if (z->shares_elements && z->has_centred && z->source[j] == OWN && !z->centred[j])
            csv_refuse(in->table, z->line,
                       "a zone with both nodal and cell-centred values of its own must list its "
                       "own elements");
    }
    if (z->elements && !z->corners)
        z->corners = 4; /* Tecplot's default is the quadrilateral */
    if (z->corners ? !z->nodes || !z->elements
                   : !z->size[0] && (z->block || z->own_variables < in->variables))
        csv_refuse(in->table, z->line, "the zone must give its size: I and J, or N and E");
}

/* ---- Values ---- */

static long cells_along(const zone *z, int axis) {
    return z->size[axis] > 1 ? z->size[axis] - 1 : 1;
}

static long zone_cells(const zone *z) {
    return z->corners ? z->elements : cells_along(z, 0) * cells_along(z, 1) * cells_along(z, 2);
}

static void add_value(reading *in, token value) {
    if ((in->count & (in->count - 1)) == 0) /* room doubles at each power of two */
        in->values = report_resize(in->values, 2 * (size_t)in->count + 1, sizeof *in->values);
    in->values[in->count++] = value;
}

/* Reads up to the next record, or just past `most`. "3*0.5" stands for three values. */
static void read_values(reading *in, long most) {
    for (in->count = 0; !at_record(in) && in->count <= most;) {
        token value = take(in);
        size_t digits = strspn(value.text.start, "0123456789");
        long repeats = 1;
        if (digits > 0 && digits < value.text.length && value.text.start[digits] == '*') {
            repeats = read_count(in, (token){{value.text.start, digits, false}, value.line});
            value.text =
                (csv_cell){value.text.start + digits + 1, value.text.length - digits - 1, false};
        }
        while (repeats-- > 0 && in->count <= most)
            add_value(in, value);
    }
}

/* A zone without a size ends where its numbers do, and has a line for each point. */
static void size_by_lines(reading *in) {
    read_values(in, CSV_MAX_CELLS);
    for (long k = 0; k < in->count; k++)
        if (((k + 1) % in->variables == 0) !=
            (k + 1 == in->count || in->values[k + 1].line != in->values[k].line))
            csv_refuse(in->table, in->values[k].line,
                       "a line must have one value for each of the %d VARIABLES", in->variables);
    in->zone.size[0] = in->count / in->variables;
}

/* Returns how many rows the zone has. */
static long read_zone_values(reading *in) {
    zone *z = &in->zone;
    bool sized = z->corners || z->size[0];
    if (!sized)
        size_by_lines(in);
    double nodes = z->corners ? (double)z->nodes
                              : (double)z->size[0] * (double)z->size[1] * (double)z->size[2];
    if ((nodes + (double)z->elements) * in->variables > CSV_MAX_CELLS) {
        csv_refuse(in->table, z->line, "the zone has more than the limit of 20 million values");
        return 0;
    }
    long wanted = 0;
    for (int j = 0, own = 0; j < in->variables; j++) {
        in->first[j] = z->block ? wanted : own;
        own += z->source[j] == OWN;
        wanted += z->source[j] != OWN ? 0 : z->centred[j] ? zone_cells(z) : (long)nodes;
    }
    in->first[in->variables] = wanted;
    wanted += z->shares_elements ? 0 : z->elements * z->corners;
    if (sized)
        read_values(in, wanted);
    if (in->count != wanted)
        csv_refuse(in->table, z->line,
                   "the zone's size and its %d VARIABLES call for %ld values, but it has %s%ld",
                   in->variables, wanted, in->count > wanted ? "more than " : "",
                   in->count > wanted ? wanted : in->count);
    return z->has_centred ? zone_cells(z) : (long)nodes;
}

/* The nodes around a cell. An ordered cell in a line lists each of them twice. */
static int find_corners(reading *in, long cell, long corner[MAX_CORNERS]) {
    const zone *z = &in->zone;
    for (int k = 0; k < z->corners; k++) {
        token node = in->values[in->first[in->variables] + cell * z->corners + k];
        corner[k] = read_count(in, node) - 1;
        if (corner[k] >= z->nodes)
            csv_refuse(in->table, node.line, "the zone has no node %ld", corner[k] + 1);
    }
    const int ordered_corners = z->size[2] > 1 ? MAX_CORNERS : 4;
    for (int k = 0; k < ordered_corners && !z->corners; k++) {
        long rest = cell, stride = 1;
        corner[k] = 0;
        for (int axis = 0; axis < 3; axis++) {
            corner[k] +=
                stride * (rest % cells_along(z, axis) + (z->size[axis] > 1 && k >> axis & 1));
            rest /= cells_along(z, axis);
            stride *= z->size[axis];
        }
    }
    return z->corners ? z->corners : ordered_corners;
}

/* The table holds the earlier zone row by row, so both zones must have the same rows. */
static void share_cell(reading *in, long row, long rows, int column) {
    const int *first = &in->first_row[in->zone.source[column] - 1];
    if (first[1] - first[0] != rows)
        csv_refuse(in->table, in->zone.line, "the zone shares a variable of another size");
    else
        csv_copy(in->table, column, first[0] + (int)row);
}

static void store_row(reading *in, long row, long rows) {
    const zone *z = &in->zone;
    long corner[MAX_CORNERS], place = z->block ? row : row * z->own_variables;
    int corners = z->has_centred && !z->shares_elements ? find_corners(in, row, corner) : 0;
    csv_add_row(in->table, z->has_centred || !z->own_variables ? z->line : in->values[place].line);
    for (int j = 0; j < in->variables && !in->table->status; j++) {
        if (z->source[j] > OWN)
            share_cell(in, row, rows, j);
        if (z->source[j] != OWN)
            continue;
        const token *values = in->values + in->first[j];
        double sum = 0;
        for (int k = 0; k < corners && !z->centred[j]; k++)
            sum += csv_cell_value(values[corner[k]].text);
        if (corners && !z->centred[j])
            csv_set_number(in->table, j, sum / corners);
        else
            csv_set(in->table, j, values[place].text);
    }
    if (in->zones > 1)
        csv_set_number(in->table, in->variables, in->number);
    if (in->has_times)
        csv_set(in->table, in->table->columns - 1, z->time);
}

static void read_zone(reading *in) {
    in->first_row[in->number++] = csv_rows(in->table);
    read_zone_header(in);
    long rows = in->table->status ? 0 : read_zone_values(in);
    for (long row = 0; row < rows && !in->table->status; row++)
        store_row(in, row, rows);
}

/* ---- The file ---- */

static void skip_record(reading *in) {
    token name = take(in);
    if (is(name, "datasetauxdata") || is(name, "varauxdata")) {
        if (is(name, "varauxdata"))
            take(in);
        take_value(in);
        return;
    }
    if (!is(name, "text") && !is(name, "geometry") && !is(name, "customlabels"))
        csv_refuse(in->table, name.line, "'%.*s' is not expected here in a Tecplot file",
                   csv_shown(name.text), name.text.start);
    while (!at_end(in) && (in->next.text.quoted || !is(in->next, "zone")))
        take(in);
}

static void read_records(reading *in) {
    in->first_row = report_allocate((size_t)in->zones + 1, sizeof *in->first_row);
    while (!at_end(in)) {
        const bool at_zone = !in->next.text.quoted && is(in->next, "zone");
        if (is(in->next, "variables") && at_key(in) && in->variables == 0)
            read_variables(in);
        else if (is(in->next, "title") || is(in->next, "filetype"))
            take_value(in);
        else if (in->variables > 0 && (at_zone || (in->number == 0 && at_number(in))))
            read_zone(in);
        else
            skip_record(in);
    }
    free(in->first_row);
}

static void start(reading *in, const char *text) {
    in->cursor = (csv_cursor){text, 1, ' '};
    take(in);
}

/* The file must name its variables before any data. This also counts the zones. */
static bool survey(reading *in) {
    if (!at_key(in) && !at_record(in))
        return false;
    while (!at_end(in) && !at_number(in) && !(is(in->next, "variables") && at_key(in)))
        take(in);
    bool named = is(in->next, "variables");
    for (; named && !at_end(in); take(in)) {
        in->zones += !in->next.text.quoted && is(in->next, "zone");
        in->has_times |= is(in->next, "solutiontime") && at_key(in);
    }
    in->has_times &= in->zones > 1;
    return named;
}

bool csv_read_tecplot(csv_table *table, const char *text) {
    reading *in = report_allocate(1, sizeof *in);
    in->table = table;
    start(in, text);
    bool is_tecplot = survey(in);
    start(in, text);
    if (is_tecplot)
        read_records(in);
    free(in->values);
    free(in);
    return is_tecplot;
}

// Writes the SAS files that haven cannot: a catalog, and compressed data sets. make.R builds and runs it.
#include <readstat.h>
#include <stdio.h>

static ssize_t put(const void *data, size_t size, void *file) { return fwrite(data, 1, size, file); }

static readstat_writer_t *start(void) {
    readstat_writer_t *writer = readstat_writer_init();
    readstat_set_data_writer(writer, put);
    return writer;
}

static void compressed(const char *path, int wide) {
    readstat_writer_t *writer = start();
    readstat_writer_set_compression(writer, READSTAT_COMPRESS_ROWS);
    readstat_writer_set_file_format_is_64bit(writer, wide);
    readstat_variable_t *id = readstat_add_variable(writer, "id", READSTAT_TYPE_STRING, 300);
    readstat_variable_t *dose = readstat_add_variable(writer, "dose", READSTAT_TYPE_DOUBLE, 8);
    readstat_begin_writing_sas7bdat(writer, fopen(path, "wb"), 2);
    for (int i = 0; i < 2; i++) {
        readstat_begin_row(writer);
        readstat_insert_string_value(writer, id, i ? "s2" : "s11111111111111111111111");
        readstat_insert_double_value(writer, dose, i ? 0 : 0.1);
        readstat_end_row(writer);
    }
    readstat_end_writing(writer);
}

int main(void) {
    compressed("runs32.sas7bdat", 0);
    compressed("runs64.sas7bdat", 1);
    readstat_writer_t *writer = start();
    readstat_label_set_t *arms = readstat_add_label_set(writer, READSTAT_TYPE_DOUBLE, "ARMS");
    readstat_label_double_value(arms, 1, "placebo");
    readstat_label_double_value(arms, 2, "drug");
    readstat_begin_writing_sas7bcat(writer, fopen("../beside/formats.sas7bcat", "wb"));
    return readstat_end_writing(writer);
}

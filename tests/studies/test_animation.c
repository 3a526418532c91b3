#include "reports/animation.h"

#include <math.h>
#include <setjmp.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <cmocka.h>

/* Each frame of a GIF begins with a graphic control block. */
static int count_frames(const char *gif, size_t size) {
    int frames = 0;
    for (size_t k = 0; k + 9 <= size; k++)
        frames += memcmp(gif + k, "\x21\xf9\x04", 3) == 0 && memcmp(gif + k + 7, "\0,", 2) == 0;
    return frames;
}

static void every_frame_is_drawn(void **state) {
    (void)state;
    char directory[] = "animation-XXXXXX";
    assert_non_null(mkdtemp(directory));
    animation *movie = animation_create("x (µm)", "y (µm)");
    report_error error = {0};
    assert_false(animation_write(movie, directory, "movie", &error));
    for (int k = 0; k < 3; k++) {
        const double values[] = {0, k, NAN, 1, 2, 3};
        plot_map map = {
            .label = "p", .cells = {3, 2}, .length = {10, 1}, .values = values, .range = {0, 3}};
        animation_add_frame(movie, "it's `false`", (plot_map[]){map, map}, 2);
    }
    if (!animation_write(movie, directory, "movie", &error))
        fail_msg("%s", error.message);
    size_t size;
    char *path = report_format("%s/movie.gif", directory), *gif = report_read(path, &size, &error);
    assert_non_null(gif);
    assert_int_equal(count_frames(gif, size), 3);
    assert_true(report_spawn(".", (const char *[]){"rm", "-r", directory, NULL}, &error));
    free(gif);
    free(path);
    animation_destroy(movie);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(every_frame_is_drawn)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Each test runs in a new folder that holds the input in.csv and an earlier output old.csv. */
#include <dirent.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include "cli/io/io.h"
#include "support/check.h"

static io_outputs *outputs;
static io_error error;
static char folder[32];
static double values[] = {1, 3, 2, 0.1};
static const io_matrix matrix = {.scalar = IO_DOUBLE, .rows = 2, .columns = 2, .values = values};

static void put(const char *path, const char *text) {
    FILE *file = fopen(path, "w");
    assert_true(file && fputs(text, file) >= 0 && fclose(file) == 0);
}

static void assert_holds(const char *path, const char *expected) {
    char text[64] = "";
    FILE *file = fopen(path, "r");
    assert_true(file && fread(text, 1, sizeof text - 1, file) > 0 && fclose(file) == 0);
    assert_string_equal(text, expected);
}

static int visit_files(int (*visit)(const char *)) {
    int count = 0;
    DIR *listing = opendir(".");
    for (struct dirent *entry = readdir(listing); entry; entry = readdir(listing))
        if (strcmp(entry->d_name, ".") != 0 && strcmp(entry->d_name, "..") != 0)
            count += !visit || visit(entry->d_name) == 0;
    closedir(listing);
    return count;
}

static void assert_untouched(int files) {
    assert_int_equal(visit_files(NULL), files);
    assert_holds("in.csv", "input");
    assert_holds("old.csv", "old");
}

static void assert_refused(bool done, const char *cause) {
    assert_false(done);
    if (!strstr(error.message, cause))
        fail_msg("\"%s\" does not say \"%s\"", error.message, cause);
}

static bool declare(const char *path) {
    return io_outputs_declare(outputs, path, IO_MATRIX_FILE, &error);
}

static bool stage(const char *path) {
    return declare(path) && io_outputs_write_matrix(outputs, path, &matrix, &error);
}

static void restart(void) {
    io_outputs_free(outputs);
    outputs = io_outputs_create();
    assert_true(outputs && io_outputs_protect(outputs, "in.csv", &error));
}

static int set_up(void **state) {
    (void)state;
    (void)snprintf(folder, sizeof folder, "outputs-XXXXXX");
    assert_true(mkdtemp(folder) && chdir(folder) == 0);
    put("in.csv", "input");
    put("old.csv", "old");
    restart();
    return 0;
}

static int tear_down(void **state) {
    (void)state;
    io_outputs_free(outputs);
    outputs = NULL;
    visit_files(remove);
    return chdir("..") || rmdir(folder);
}

TEST(outputs_appear_only_at_the_commit) {
    assert_true(declare("unused.npy") &&
                io_outputs_declare(outputs, "a.svg", IO_OTHER_FILE, &error));
    assert_untouched(2);
    assert_true(stage("old.csv") &&
                fputs("<svg/>", io_outputs_open(outputs, "a.svg", &error)) >= 0);
    assert_holds("old.csv", "old");
    assert_int_equal(access("a.svg", F_OK), -1);
    assert_true(io_outputs_commit(outputs, &error));
    assert_holds("old.csv", "1.0,2.0\n3.0,0.1\n");
    assert_holds("a.svg", "<svg/>");
    assert_int_equal(visit_files(NULL), 3);
}

TEST(links_and_permissions_stay) {
    mode_t mask = umask(027);
    assert_true(chmod("old.csv", 0604) == 0 && symlink("old.csv", "link.tsv") == 0);
    assert_true(stage("link.tsv") && stage("new.csv") && io_outputs_commit(outputs, &error));
    umask(mask);
    assert_holds("old.csv", "1.0\t2.0\n3.0\t0.1\n");
    struct stat status;
    assert_true(lstat("link.tsv", &status) == 0 && S_ISLNK(status.st_mode));
    assert_true(stat("old.csv", &status) == 0 && (status.st_mode & 0777) == 0604);
    assert_true(stat("new.csv", &status) == 0 && (status.st_mode & 0777) == 0640);
}

TEST(an_input_is_never_replaced) {
    assert_true(symlink("in.csv", "soft.csv") == 0 && link("in.csv", "hard.csv") == 0 &&
                symlink(".", "here") == 0);
    static const char *const paths[] = {"in.csv", "./in.csv", "soft.csv", "hard.csv",
                                        "here/in.csv"};
    for (int k = 0; k < COUNT_OF(paths); k++)
        assert_refused(declare(paths[k]), "the input in.csv");
    assert_true(stage("later.csv") && rename("hard.csv", "later.csv") == 0);
    assert_refused(io_outputs_commit(outputs, &error), "the input in.csv");
    restart();
    assert_untouched(5);
}

TEST(bad_paths_are_refused_early) {
    assert_true(mkdir("folder.csv", 0700) == 0 && mkfifo("pipe.csv", 0600) == 0 &&
                symlink("nothing", "dangling.csv") == 0);
    assert_refused(declare("a.xlsx"), ".mtx, .npy");
    assert_refused(declare("missing/a.csv"), "missing/a.csv: cannot write: No such file");
    assert_refused(declare("folder.csv"), "a directory");
    assert_refused(declare("pipe.csv"), "not a regular file");
    assert_refused(declare("dangling.csv"), "link to a missing file");
    assert_true(declare("twice.csv"));
    assert_refused(declare("folder.csv/../twice.csv"), "the output twice.csv");
    assert_untouched(5);
}

TEST(a_failed_commit_is_undone) {
    assert_true(stage("blocked.csv") && stage("old.csv") && stage("new.csv"));
    assert_int_equal(mkdir("blocked.csv", 0700), 0);
    assert_refused(io_outputs_commit(outputs, &error), "blocked.csv");
    restart();
    assert_untouched(3);
}

/* The limit on file sizes stands in for a full disk. */
TEST(a_failed_write_leaves_nothing) {
    struct rlimit usual;
    assert_true(stage("old.csv") && getrlimit(RLIMIT_FSIZE, &usual) == 0);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &(struct rlimit){8, usual.rlim_max}), 0);
    bool staged = stage("new.mtx");
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &usual), 0);
    assert_refused(staged, "new.mtx: cannot write: File too large");
    assert_refused(io_outputs_commit(outputs, &error), "incomplete");
    restart();
    assert_untouched(2);
}

static int interrupt_child(int number, void (*action)(int)) {
    io_outputs_free(outputs);
    outputs = NULL;
    pid_t child = fork();
    if (child == 0) {
        (void)signal(number, action);
        restart();
        _exit(!(stage("old.csv") && stage("new.npy") && raise(number) == 0 &&
                io_outputs_commit(outputs, &error)));
    }
    int status = 0;
    assert_int_equal(waitpid(child, &status, 0), child);
    return status;
}

TEST(a_signal_leaves_nothing) {
    static const int signals[] = {SIGINT, SIGTERM, SIGHUP, SIGPIPE};
    for (int k = 0; k < COUNT_OF(signals); k++) {
        int status = interrupt_child(signals[k], SIG_DFL);
        assert_true(WIFSIGNALED(status) && WTERMSIG(status) == signals[k]);
        assert_untouched(2);
    }
}

TEST(an_ignored_signal_stays_ignored) {
    assert_int_equal(interrupt_child(SIGHUP, SIG_IGN), 0);
    assert_holds("old.csv", "1.0,2.0\n3.0,0.1\n");
}

#define IN_FOLDER(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)

int main(void) {
    const struct CMUnitTest tests[] = {
        IN_FOLDER(outputs_appear_only_at_the_commit), IN_FOLDER(links_and_permissions_stay),
        IN_FOLDER(an_input_is_never_replaced),        IN_FOLDER(bad_paths_are_refused_early),
        IN_FOLDER(a_failed_commit_is_undone),         IN_FOLDER(a_failed_write_leaves_nothing),
        IN_FOLDER(a_signal_leaves_nothing),           IN_FOLDER(an_ignored_signal_stays_ignored),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* measure REPORT COMMAND...: runs the command, and writes its seconds, peak kilobytes and processor seconds to
 * REPORT. A child of the runner itself would be charged with the interpreter's memory. */
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return (double)time.tv_sec + (double)time.tv_nsec / 1e9;
}

int main(int count, char **arguments) {
  if (count < 3) return 2;
  double start = now();
  pid_t child = fork();
  if (child == 0) {
    execvp(arguments[2], arguments + 2);
    _exit(127);
  }
  int status;
  struct rusage usage;
  if (child < 0 || wait4(child, &status, 0, &usage) < 0) return 2;
  double seconds = now() - start, busy = (double)(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec);
  busy += (double)(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) / 1e6;
  FILE *report = fopen(arguments[1], "w");
  if (!report || fprintf(report, "%f %ld %f\n", seconds, usage.ru_maxrss, busy) < 0 || fclose(report)) return 2;
  return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

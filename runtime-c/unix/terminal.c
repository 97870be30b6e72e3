/* Unix: terminals. */
#define _GNU_SOURCE
#include "unix.h"

#ifndef __wasi__

#include <termios.h>

/* The runs of fields in `Unix.terminal_io`, by where each starts. */
enum {
  INPUT = 0,
  OUTPUT = 11,
  OUTPUT_SPEED,
  INPUT_SPEED,
  BITS,
  STOP_BITS,
  CONTROL,
  LOCAL = 21,
  CHARACTERS = 28,
  FIELDS = 38
};

/* What each field stands for: a flag, or the place of a character. */
static const tcflag_t meanings[FIELDS] = {
    [INPUT] = IGNBRK, BRKINT, IGNPAR, PARMRK, INPCK, ISTRIP, INLCR, IGNCR, ICRNL, IXON, IXOFF,
    [OUTPUT] = OPOST,
    [CONTROL] = CREAD, PARENB, PARODD, HUPCL, CLOCAL,
    [LOCAL] = ISIG, ICANON, NOFLSH, ECHO, ECHOE, ECHOK, ECHONL,
    [CHARACTERS] = VINTR, VQUIT, VERASE, VKILL, VEOF, VEOL, VMIN, VTIME, VSTART, VSTOP};

static const int sizes[] = {CS5, CS6, CS7, CS8};

#define SPEED(rate) {B##rate, rate}
static const struct {
  speed_t code;
  int rate;
} speeds[] = {
    SPEED(0),       SPEED(50),      SPEED(75),      SPEED(110),     SPEED(134),     SPEED(150),     SPEED(200),
    SPEED(300),     SPEED(600),     SPEED(1200),    SPEED(1800),    SPEED(2400),    SPEED(4800),    SPEED(9600),
    SPEED(19200),   SPEED(38400),   SPEED(57600),   SPEED(115200),  SPEED(230400),
#ifdef B4000000
    SPEED(460800),  SPEED(500000),  SPEED(576000),  SPEED(921600),  SPEED(1000000), SPEED(1152000), SPEED(1500000),
    SPEED(2000000), SPEED(2500000), SPEED(3000000), SPEED(3500000), SPEED(4000000)
#endif
};

/* The word that holds a field's flag, if it is one. */
static tcflag_t *flags_of(struct termios *terminal, int field) {
  if (field <= OUTPUT) return field == OUTPUT ? &terminal->c_oflag : &terminal->c_iflag;
  if (field < CONTROL || field >= CHARACTERS) return NULL;
  return field < LOCAL ? &terminal->c_cflag : &terminal->c_lflag;
}

static value rate_of(speed_t code) {
  for (size_t i = 0; i < MLC_COUNT(speeds); i++)
    if (speeds[i].code == code) return mlc_of_int(speeds[i].rate);
  return mlc_of_int(9600);
}

static bool set_speed(struct termios *terminal, int (*set)(struct termios *, speed_t), int64_t rate) {
  for (size_t i = 0; i < MLC_COUNT(speeds); i++)
    if (speeds[i].rate == rate) return set(terminal, speeds[i].code) == 0;
  return false;
}

value mlc_unix_tcgetattr(value file) {
  struct termios terminal;
  if (tcgetattr(c_int(file), &terminal) < 0) return failed();
  value fields[FIELDS];
  for (int i = 0; i < FIELDS; i++) {
    const tcflag_t *flags = flags_of(&terminal, i);
    fields[i] = mlc_of_int(flags ? (*flags & meanings[i]) != 0 : terminal.c_cc[meanings[i]]);
  }
  fields[OUTPUT_SPEED] = rate_of(cfgetospeed(&terminal));
  fields[INPUT_SPEED] = rate_of(cfgetispeed(&terminal));
  fields[BITS] = mlc_of_int(5 + mlc_to_int(place_in(sizes, MLC_COUNT(sizes), terminal.c_cflag & CSIZE, 0)));
  fields[STOP_BITS] = mlc_of_int(terminal.c_cflag & CSTOPB ? 2 : 1);
  return done(mlc_block(0, FIELDS, fields));
}

value mlc_unix_tcsetattr(value file, value when, value settings) {
  struct termios terminal;
  if (tcgetattr(c_int(file), &terminal) < 0) return failed();
  for (int i = 0; i < FIELDS; i++) {
    tcflag_t *flags = flags_of(&terminal, i);
    if (flags) *flags = mlc_int_field(settings, i) ? *flags | meanings[i] : *flags & ~meanings[i];
    else if (i >= CHARACTERS) terminal.c_cc[meanings[i]] = (cc_t)mlc_int_field(settings, i);
  }
  int64_t bits = mlc_int_field(settings, BITS), stop_bits = mlc_int_field(settings, STOP_BITS);
  if (bits < 5 || bits > 8 || stop_bits < 1 || stop_bits > 2 ||
      !set_speed(&terminal, cfsetospeed, mlc_int_field(settings, OUTPUT_SPEED)) ||
      !set_speed(&terminal, cfsetispeed, mlc_int_field(settings, INPUT_SPEED)))
    return mlc_unix_failed(EINVAL);
  terminal.c_cflag =
      (terminal.c_cflag & ~(tcflag_t)(CSIZE | CSTOPB)) | (tcflag_t)sizes[bits - 5] | (stop_bits == 2 ? CSTOPB : 0);
  return counted(tcsetattr(c_int(file), (int[]){TCSANOW, TCSADRAIN, TCSAFLUSH}[c_int(when)], &terminal));
}

value mlc_unix_tcsendbreak(value file, value duration) { return counted(tcsendbreak(c_int(file), c_int(duration))); }
value mlc_unix_tcdrain(value file) { return counted(MLC_WAITING(tcdrain(c_int(file)))); }

value mlc_unix_tcflush(value file, value queue) {
  return counted(tcflush(c_int(file), (int[]){TCIFLUSH, TCOFLUSH, TCIOFLUSH}[c_int(queue)]));
}

value mlc_unix_tcflow(value file, value action) {
  return counted(tcflow(c_int(file), (int[]){TCOOFF, TCOON, TCIOFF, TCION}[c_int(action)]));
}

#endif

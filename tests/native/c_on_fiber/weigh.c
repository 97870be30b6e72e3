#include <stdint.h>

double weigh(int32_t a0, double a1, int64_t a2, int32_t a3, double a4, int64_t a5, int32_t a6, double a7, int64_t a8,
  int32_t a9, double a10, int64_t a11, int32_t a12, double a13, int64_t a14, int32_t a15, double a16, int64_t a17,
  int32_t a18, double a19, int64_t a20, int32_t a21, double a22, int64_t a23, int32_t a24, double a25, int64_t a26,
  int32_t a27, double a28, int64_t a29, int32_t a30, double a31, int64_t a32, int32_t a33, double a34, int64_t a35,
  int32_t a36, double a37, int64_t a38, int32_t a39, double a40, int64_t a41, int32_t a42, double a43, int64_t a44) {
  return 1. * a0 + 2. * a1 + 3. * a2 + 4. * a3 + 5. * a4 + 6. * a5 + 7. * a6 + 8. * a7 + 9. * a8
    + 10. * a9 + 11. * a10 + 12. * a11 + 13. * a12 + 14. * a13 + 15. * a14 + 16. * a15 + 17. * a16 + 18. * a17
    + 19. * a18 + 20. * a19 + 21. * a20 + 22. * a21 + 23. * a22 + 24. * a23 + 25. * a24 + 26. * a25 + 27. * a26
    + 28. * a27 + 29. * a28 + 30. * a29 + 31. * a30 + 32. * a31 + 33. * a32 + 34. * a33 + 35. * a34 + 36. * a35
    + 37. * a36 + 38. * a37 + 39. * a38 + 40. * a39 + 41. * a40 + 42. * a41 + 43. * a42 + 44. * a43 + 45. * a44;
}

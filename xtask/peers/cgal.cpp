// Times CGAL's continuous Fréchet distance. The input and output are those of xtask/src/bench/child.rs.
// It takes one shape of two curves. The one argument is the error bound.
#include <CGAL/Exact_predicates_inexact_constructions_kernel.h>
#include <CGAL/Frechet_distance.h>
#include <CGAL/Simple_cartesian.h>
#include <CGAL/version.h>

#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <vector>

#ifdef PLAIN_DOUBLES
using Kernel = CGAL::Simple_cartesian<double>;
#else
using Kernel = CGAL::Exact_predicates_inexact_constructions_kernel;
#endif
using Curve = std::vector<Kernel::Point_2>;

static double read_number() {
    double number;
    if (std::fread(&number, sizeof number, 1, stdin) != 1) std::exit(2);
    return number;
}

static Curve read_curve() {
    Curve curve(static_cast<std::size_t>(read_number()));
    for (auto& point : curve) {
        const double x = read_number(), y = read_number();
        point = {x, y};
    }
    return curve;
}

int main(int argc, char** argv) {
    if (argc != 2 || read_number() != 2) return 2;
    const double error_bound = std::atof(argv[1]);
    const Curve a = read_curve(), b = read_curve();
    std::printf("ready CGAL %s\n", CGAL_VERSION_STR);
    while (std::fflush(stdout) == 0) {
        const auto start = std::chrono::steady_clock::now();
        const auto bounds = CGAL::bounded_error_Frechet_distance(a, b, error_bound);
        const std::chrono::duration<double> elapsed = std::chrono::steady_clock::now() - start;
        std::printf("%.9f %.17g\n", elapsed.count(), bounds.second);
    }
}

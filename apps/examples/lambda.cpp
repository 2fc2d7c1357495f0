// exp(hA)v from C++: a capturing lambda as the matvec, handles that free themselves, and errors as exceptions.
#include <cmath>
#include <cstdio>
#include <exception>
#include <functional>
#include <memory>
#include <stdexcept>
#include <utility>
#include <vector>

#include <kryphi/kryphi.h>

class Exponential
{
  public:
    using Matvec = std::function<void(const double *, double *)>;

    Exponential(std::size_t n, Matvec apply) : matvec(std::move(apply))
    {
        kryphi_operator *new_op = nullptr;
        check(kryphi_operator_create(&new_op, KRYPHI_REAL, n, call, this));
        op.reset(new_op);
        kryphi_solver *new_solver = nullptr;
        check(kryphi_solver_create(&new_solver, op.get()));
        solver.reset(new_solver);
    }

    // The operator holds this object's address, so it is neither copied nor moved.
    Exponential(const Exponential &) = delete;
    Exponential &operator=(const Exponential &) = delete;

    std::vector<double> operator()(double h, std::vector<double> v)
    {
        if (v.size() != kryphi_operator_doubles(op.get()))
            throw std::length_error("v does not have the operator's length");
        check(kryphi_phiv(solver.get(), 0, h, v.data(), v.data()));
        return v;
    }

  private:
    // An exception must not pass through C. It waits here, and is thrown again once Kryphi has returned.
    static int call(void *user, const double *x, double *y) noexcept
    {
        auto *self = static_cast<Exponential *>(user);
        try {
            self->matvec(x, y);
            return 0;
        } catch (...) {
            self->pending = std::current_exception();
            return 1;
        }
    }

    void check(kryphi_status status)
    {
        if (pending)
            std::rethrow_exception(std::exchange(pending, nullptr));
        if (status != KRYPHI_OK)
            throw std::runtime_error(solver ? kryphi_solver_message(solver.get()) : kryphi_status_string(status));
    }

    Matvec matvec;
    std::exception_ptr pending;
    // Members are destroyed last first, so the operator outlives the solver.
    std::unique_ptr<kryphi_operator, decltype(&kryphi_operator_destroy)> op{nullptr, kryphi_operator_destroy};
    std::unique_ptr<kryphi_solver, decltype(&kryphi_solver_destroy)> solver{nullptr, kryphi_solver_destroy};
};

int main()
try {
    const std::size_t n = 1000;
    std::vector<double> rates;
    Exponential decay(n, [&rates](const double *x, double *y) {
        for (std::size_t i = 0; i < n; i++)
            y[i] = -rates.at(i) * x[i];
    });
    const std::vector<double> ones(n, 1.0);

    try {
        decay(0.5, ones);
        return 1;
    } catch (const std::out_of_range &) {
        std::puts("without rates the lambda throws, and the solver stays usable");
    }

    for (std::size_t i = 0; i < n; i++)
        rates.push_back(static_cast<double>(i));
    const std::vector<double> w = decay(0.5, ones);
    double error = 0;
    for (std::size_t i = 0; i < n; i++)
        error = std::hypot(error, w[i] - std::exp(-0.5 * rates[i]));
    std::printf("error of exp(hA)v: %.1e\n", error);
    if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0)
        throw std::runtime_error("cannot write standard output");
    return error < 2e-8 ? 0 : 1;
} catch (const std::exception &failure) {
    std::fprintf(stderr, "%s\n", failure.what());
    return 1;
}

template:
  bootstrap: 5

reference:
  - title: Start here
    contents:
      - horizonrisk-package
  - title: Bring your data
    contents:
      - read_market_data
      - market_data
      - read_positions
      - realized_variance
      - portfolio_data
      - describe_data
      - example_data
  - title: Fit a model
    contents:
      - fit_multiscale
      - fit_portfolio
      - fit_garch
      - fit_har
      - fit_jump
      - fit_historical
      - fit_auto
      - model_methods
  - title: Give a model its parameters
    contents:
      - garch_model
      - realized_models
      - jump_model
  - title: Update it or stress it
    contents:
      - starts_with("with_")
  - title: Ask for the risk
    contents:
      - horizon_risk
      - estimation_error
      - return_density
      - simulate.horizonrisk_model
      - stacking
  - title: Look inside a book
    contents:
      - risk_contributions
      - liquidation_risk
      - worst_periods
  - title: Study volatility
    contents:
      - variance_moments
      - impulse_response
      - long_memory
      - aggregate_garch
      - horizon_volatility
  - title: Judge the square-root rule
    contents:
      - scaling_law
      - panel_scaling_law
      - scale_risk
      - critical_drift
  - title: Backtest
    contents:
      - backtest_risk
      - summary.horizonrisk_backtest
      - coverage_test
  - title: Plot and report
    contents:
      - risk_report
      - starts_with("autoplot.")
  - title: Reproduce the papers
    contents:
      - paper_table

articles:
  - title: Using it
    navbar: ~
    contents: [horizonrisk, your-data, portfolio, backtesting]
  - title: The papers
    contents: [realized-variance, garch, jump-diffusion]
  - title: How it works
    contents: [methods, performance]
